import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { globSync } from "tinyglobby";
import { defaultExclude, defineConfig } from "vitest/config";
import { bundleForBrowser } from "./tools/build/src/embed.js";

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const globalSetup = "test/support/scratch.ts";

/** The tests that load a compiler. They share their workers' modules, so that it is loaded and warmed up once. */
const ANALYSIS = [
  "tools/{analysis,lsp}/**/*.test.ts",
  "packages/cli/src/{check,gen}/*.test.ts",
  "test/{compiler,graph}/*.test.ts",
];

/** The tests that only call the library. They share its modules likewise, but for those that replace a module or a global. */
const LIBRARY = [
  "packages/{core,estimators,export,graph,report,show,testing,verify}/**/*.test.ts",
  "test/{conformance,laws}/*.test.ts",
];
const REPLACES = /vi\.(mock|doMock|stubGlobal|useFakeTimers|spyOn)\(/;

/** The core's tests run again where the tick cannot be generated. */
const INTERPRETED = ["packages/core/**/*.test.ts", "test/conformance/{run,behaviour,rules}.test.ts"];
const execArgv = ["--disallow-code-generation-from-strings"];

const sharing = (patterns: string[]): string[] =>
  globSync(patterns, { cwd: source("."), ignore: defaultExclude }).filter(
    (file) => !REPLACES.test(readFileSync(source(file), "utf8")),
  );
const [library, interpreted] = [sharing(LIBRARY), sharing(INTERPRETED)];

export default defineConfig({
  plugins: [
    {
      name: "bundle",
      enforce: "pre",
      load: async (id) =>
        id.endsWith("?bundle")
          ? `export default ${JSON.stringify(await bundleForBrowser(id.slice(0, -"?bundle".length)))}`
          : undefined,
    },
  ],
  resolve: {
    alias: [
      { find: /^sd-logic$/, replacement: source("packages/core/src/index.ts") },
      { find: /^sd-logic\/(estimators|testing|log|verify)$/, replacement: source("packages/$1/src/index.ts") },
    ],
  },
  test: {
    // Many tests start a compiler or a process. The limit only catches a hang.
    testTimeout: 300_000,
    hookTimeout: 600_000,
    maxWorkers: "100%",
    // Extra certificates triple the start-up of each of some 700 processes, and only npm needs them.
    env: { NODE_EXTRA_CA_CERTS: "", NPM_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS ?? "" },
    projects: [
      { name: "isolated", globalSetup, exclude: [...defaultExclude, ...ANALYSIS, ...library] },
      { name: "analysis", globalSetup, include: ANALYSIS, isolate: false },
      { name: "library", globalSetup, include: library, isolate: false },
      { name: "interpreted", execArgv, include: interpreted, isolate: false },
      { name: "interpreted, isolated", execArgv, include: INTERPRETED, exclude: [...defaultExclude, ...interpreted] },
    ].map((test) => ({ extends: true, test })),
  },
});

import { fileURLToPath } from "node:url";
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
    projects: [
      { extends: true, test: { name: "all", globalSetup, exclude: [...defaultExclude, ...ANALYSIS] } },
      { extends: true, test: { name: "analysis", globalSetup, include: ANALYSIS, isolate: false } },
      {
        // The core's tests run again where the tick cannot be generated.
        extends: true,
        test: {
          name: "interpreted",
          include: ["packages/core/**/*.test.ts", "test/conformance/{run,behaviour,rules}.test.ts"],
          execArgv: ["--disallow-code-generation-from-strings"],
        },
      },
    ],
  },
});

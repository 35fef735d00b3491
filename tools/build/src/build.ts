import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { writeDeclarations } from "./declarations.js";
import { embed } from "./embed.js";
import { LIBRARIES, ROOT } from "./entries.js";

const dist = join(ROOT, "dist");
const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")) as Record<string, object>;

const shared: BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  target: "es2022",
  outdir: dist,
  external: ["sd-logic", "#loader", ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })],
  // The loader has state, and files that run in other threads, so every entry shares one copy of it.
  alias: { "@sd-logic/loader": "#loader" },
  plugins: [embed],
  logLevel: "warning",
};

rmSync(dist, { recursive: true, force: true });
const entryPoints = Object.fromEntries(LIBRARIES.map(({ name, source }) => [name, source]));
await Promise.all([
  build({ ...shared, entryPoints, format: "esm" }),
  build({
    ...shared,
    entryPoints,
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    define: { "import.meta.url": "__filename" },
  }),
  build({
    ...shared,
    entryPoints: { host: "packages/sweep/src/pool/host.ts", thread: "packages/sweep/src/thread/thread.ts" },
    outdir: join(dist, "sweep-pool"),
    format: "esm",
    splitting: true,
  }),
  build({ ...shared, entryPoints: { "live-thread": "packages/live/src/server/thread.ts" }, format: "esm" }),
  build({
    ...shared,
    entryPoints: ["packages/cli/src/main.ts"],
    outdir: join(dist, "cli"),
    format: "esm",
    splitting: true,
  }),
  build({
    ...shared,
    entryPoints: ["index", "hooks", "worker-entry"].map((name) => `packages/loader/src/${name}.ts`),
    outdir: join(dist, "loader"),
    format: "esm",
    splitting: true,
  }),
]);
writeDeclarations(dist);

// `npm run vscode [-- OUT]` packs the extension.
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { ROOT } from "../../build/src/entries.js";

const home = join(ROOT, "tools/vscode");
const readJson = (path: string): Record<string, unknown> => JSON.parse(readFileSync(path, "utf8"));
const { version } = readJson(join(ROOT, "package.json"));

// The extension is called sd-logic, which no workspace can be, so its package is put together elsewhere.
const folder = mkdtempSync(join(tmpdir(), "sd-logic-vsix-"));
try {
  await build({
    entryPoints: [join(home, "src/extension.ts")],
    outdir: folder,
    bundle: true,
    minify: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    external: ["vscode"],
    logLevel: "warning",
  });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ ...readJson(join(home, "manifest.json")), version }));
  copyFileSync(join(home, "README.md"), join(folder, "README.md"));
  copyFileSync(join(ROOT, "LICENSE"), join(folder, "LICENSE"));
  const packagePath = resolve(process.argv[2] ?? `sd-logic-${version}.vsix`);
  await createVSIX({ cwd: folder, packagePath, dependencies: false, allowMissingRepository: true });
} finally {
  rmSync(folder, { recursive: true, force: true });
}

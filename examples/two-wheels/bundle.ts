// Writes the page as one file that opens from disk.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
const out = resolve(process.argv[2] ?? ".tmp/two-wheels.html");

const { outputFiles } = await build({
  entryPoints: [beside("page.ts")],
  bundle: true,
  minify: true,
  format: "esm",
  write: false,
});
const script = outputFiles.map(({ text }) => text).join("");
mkdirSync(dirname(out), { recursive: true });
writeFileSync(
  out,
  readFileSync(beside("page.html"), "utf8").replace(' src="page.js">', () => `>${script}`),
);
console.log(`Open ${pathToFileURL(out)}`);

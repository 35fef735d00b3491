// `bundle.ts EXAMPLE [OUT]` writes an example's page as one file that opens from disk.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";

const [example, out = `.tmp/${example}.html`] = process.argv.slice(2);
const pathOf = (name: string): string => fileURLToPath(new URL(`../${example}/${name}`, import.meta.url));

const bundled = (name: string): string =>
  buildSync({ entryPoints: [pathOf(name)], bundle: true, minify: true, format: "esm", write: false })
    .outputFiles.map(({ text }) => text)
    .join("");

const page = readFileSync(pathOf("page.html"), "utf8")
  .replace(/<link rel="stylesheet" href="(.*?)" \/>/, (_, name) => `<style>${bundled(name)}</style>`)
  .replace(/ src="(.*?)\.js">/g, (_, name) => `>${bundled(`${name}.ts`)}`);
mkdirSync(dirname(resolve(out)), { recursive: true });
writeFileSync(out, page);
console.log(`Open ${pathToFileURL(out)}`);

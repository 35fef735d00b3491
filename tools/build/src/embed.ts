// Imports of a file as text: `file?raw` is the file itself, and `file?bundle` is its browser bundle.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { build, type Plugin } from "esbuild";

export async function bundleForBrowser(path: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [path],
    bundle: true,
    minify: true,
    target: "es2022",
    write: false,
  });
  return outputFiles.map(({ text }) => text).join("");
}

export const embed: Plugin = {
  name: "embed",
  setup(builder) {
    builder.onResolve({ filter: /\?(raw|bundle)$/ }, ({ path, importer }) => {
      const [file = "", kind] = path.split("?");
      // The path ends up in a comment of the output, so the place on disk travels beside it.
      return { path, namespace: "embed", pluginData: { file: createRequire(importer).resolve(file), kind } };
    });
    builder.onLoad({ filter: /./, namespace: "embed" }, async ({ pluginData: { file, kind } }) => ({
      contents: kind === "raw" ? await readFile(file, "utf8") : await bundleForBrowser(file),
      loader: "text",
    }));
  },
};

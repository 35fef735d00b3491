// Bundles the user's own files into one module that can run from anywhere. Packages stay where they are.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { isBuiltin } from "node:module";
import { dirname, extname, isAbsolute, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type BuildFailure, build, type Loader, type Plugin, stop } from "esbuild";
import { BadCall } from "../output/exit.js";

/** Each file gets a variable of this name, which stands for its own `import.meta`. */
const META = "__sdMeta";

const BANNER = `import { createRequire as __sdRequire } from "node:module";
import { pathToFileURL as __sdUrl } from "node:url";
const __sdMetaOf = (url, filename, dirname) => ({
  url, filename, dirname,
  resolve(specifier) {
    if (/^[./]|^[a-z]+:/.test(specifier)) return new URL(specifier, url).href;
    const found = __sdRequire(url).resolve(specifier);
    return found === specifier ? "node:" + found : __sdUrl(found).href;
  },
});`;

const TYPESCRIPT = /\.[cm]?tsx?$/;

/** A source's text, in the encodings that tsc takes. */
function decode(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  return new TextDecoder(mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8").decode(bytes);
}

/** Declares the file's own `import.meta` on its first line, so that no line moves. */
function withMeta(text: string, path: string): string {
  if (!/import\s*\.\s*meta|__dirname|__filename/.test(text)) return text;
  const place = [pathToFileURL(path).href, path, dirname(path)].map((part) => JSON.stringify(part));
  return `var ${META} = __sdMetaOf(${place});${text.replace(/^#!/, "//")}`;
}

function isInstalled(specifier: string, from: string): boolean {
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  for (let dir = from; ; dir = dirname(dir)) {
    if (existsSync(join(dir, "node_modules", name))) return true;
    if (dir === dirname(dir)) return false;
  }
}

const ownFiles: Plugin = {
  name: "own files",
  setup(builder) {
    builder.onResolve({ filter: /./ }, async ({ path, kind, importer, resolveDir, pluginData, namespace }) => {
      if (pluginData || kind === "entry-point" || isBuiltin(path)) return undefined;
      if (namespace === "native") return { path, external: true };
      const found = await builder.resolve(path, { kind, importer, resolveDir, pluginData: true });
      if (found.errors.length > 0 || found.namespace !== "file" || TYPESCRIPT.test(found.path)) return undefined;
      if (found.path.endsWith(".node")) return { path: found.path, namespace: "native" };
      const isPackage = !path.startsWith(".") && !isAbsolute(path) && isInstalled(path, resolveDir);
      if (!(isPackage && /\.[cm]?js$/.test(found.path))) return undefined;
      return {
        path: kind === "require-call" || kind === "require-resolve" ? found.path : pathToFileURL(found.path).href,
        external: true,
      };
    });
    // Node.js loads an addon only through `require`.
    builder.onLoad({ filter: /./, namespace: "native" }, ({ path }) => ({
      contents: `module.exports = require(${JSON.stringify(path)});`,
    }));
    builder.onLoad({ filter: /\.([cm]?[jt]sx?|json)$/, namespace: "file" }, async ({ path }) => {
      const text = decode(await readFile(path));
      const loader = extname(path).replace(/^\.[cm]?/, "") as Loader;
      return { contents: loader === "json" ? text : withMeta(text, path), loader };
    });
  },
};

function explain({ errors }: BuildFailure): string {
  const [{ text, location }] = errors as [BuildFailure["errors"][number]];
  return location ? `${location.file}(${location.line},${location.column + 1}): ${text}` : text;
}

/** Writes the bundle of the absolute path `entry` to `outfile`, and returns the files that went into it. */
export async function bundle(entry: string, outfile: string): Promise<string[]> {
  try {
    const { metafile } = await build({
      entryPoints: [entry],
      outfile,
      bundle: true,
      platform: "node",
      format: "esm",
      target: `node${process.versions.node}`,
      // Packages resolve as they do for Node.js, so each is loaded once.
      conditions: ["node-addons"],
      mainFields: ["main"],
      // A package.json that says "sideEffects": false must not lose the user an import.
      ignoreAnnotations: true,
      keepNames: true,
      sourcemap: "inline",
      sourcesContent: false,
      metafile: true,
      define: { "import.meta": META, __filename: `${META}.filename`, __dirname: `${META}.dirname` },
      banner: { js: `${BANNER}\nconst require = __sdRequire(${JSON.stringify(entry)});` },
      plugins: [ownFiles],
      logLevel: "silent",
    });
    return Object.keys(metafile.inputs);
  } catch (error) {
    throw (error as Partial<BuildFailure>).errors?.length ? new BadCall(explain(error as BuildFailure)) : error;
  } finally {
    // Its process would otherwise idle for as long as the model runs.
    await stop();
  }
}

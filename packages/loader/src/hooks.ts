// Node.js's module hooks, in a thread of their own. tsx's come first, and call these in place of the default ones.
import { existsSync } from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { withCommonJsNames } from "./common-js-names.js";
import { assignsExports, isOwn, readText, SCRIPT } from "./source.js";
import { aliasesOf } from "./tsconfig.js";

export interface HookData {
  /** How many loads have begun. */
  readonly loads: Int32Array;
  /** 1 if the project's files are ES modules, whatever their package.json says. */
  readonly allModules: Int32Array;
  /** Takes the path of each own file. */
  readonly port: MessagePort;
}

let data: HookData;

export const initialize: InitializeHook<HookData> = (given) => {
  data = given;
};

function ownPath(url: string | undefined): string | undefined {
  const path = url?.startsWith("file:") ? fileURLToPath(url) : undefined;
  return path && isOwn(path) ? path : undefined;
}

const resolveWithAliases: ResolveHook = async (specifier, context, next) => {
  const importer = ownPath(context.parentURL);
  try {
    return await next(specifier, context);
  } catch (error) {
    let failure = error;
    for (const alias of importer && !/^[./]|:/.test(specifier) ? aliasesOf(specifier, importer) : []) {
      try {
        return await next(pathToFileURL(alias).href, context);
      } catch (missing) {
        // tsx tries other extensions on the path in the error.
        if (failure === error) failure = missing;
      }
    }
    throw failure;
  }
};

function formatOf(path: string): "module" | "commonjs" | undefined {
  if (/\.(txt|node)$/.test(path)) return "module";
  if (!/\.[jt]sx?$/.test(path)) return undefined;
  if (assignsExports(readText(path))) return "commonjs";
  return Atomics.load(data.allModules, 0) ? "module" : undefined;
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  const found = await resolveWithAliases(specifier, context, next);
  const path = ownPath(found.url);
  if (!path || !existsSync(path)) return found;
  // Node.js never runs a URL twice.
  const url = new URL(found.url);
  const loads = Atomics.load(data.loads, 0);
  if (loads > 1) url.searchParams.set("load", String(loads));
  return { ...found, url: url.href, format: formatOf(path) ?? found.format };
};

export const load: LoadHook = async (url, context, next) => {
  const path = ownPath(url);
  if (!path) return next(url, context);
  data.port.postMessage(path);
  const loaded = await next(url, context);
  if (loaded.format === "json") return { ...loaded, source: readText(path) };
  if (loaded.format !== "module") return loaded;
  if (path.endsWith(".txt")) return { ...loaded, source: `export default ${JSON.stringify(readText(path))};` };
  if (path.endsWith(".node"))
    return { ...loaded, source: await withCommonJsNames("export default require(__filename);", path) };
  return SCRIPT.test(path) ? { ...loaded, source: await withCommonJsNames(readText(path), path) } : loaded;
};

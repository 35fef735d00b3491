// Node.js's module hooks. tsx's come first, and call these in place of the default ones. They serve both of Node.js's
// ways to register hooks: in a thread of their own, where `next` gives a promise, and in this one, where it does not.
import { existsSync } from "node:fs";
import type { InitializeHook, LoadFnOutput, LoadHook, ResolveFnOutput, ResolveHook } from "node:module";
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

type MaybePromise<T> = T | Promise<T>;

const after = <T>(value: MaybePromise<T>, next: (value: T) => T): MaybePromise<T> =>
  value instanceof Promise ? value.then(next) : next(value);

function orElse<T>(attempt: () => MaybePromise<T>, recover: (error: unknown) => MaybePromise<T>): MaybePromise<T> {
  try {
    const value = attempt();
    return value instanceof Promise ? value.catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}

function ownPath(url: string | undefined): string | undefined {
  const path = url?.startsWith("file:") ? fileURLToPath(url) : undefined;
  return path && isOwn(path) ? path : undefined;
}

/** Hooks in this thread hear of `require` too, which register.ts sees to. */
const isRequire = ({ conditions }: { conditions?: Iterable<string> }): boolean =>
  [...(conditions ?? [])].includes("require");

const resolveWithAliases: ResolveHook = (specifier, context, next) => {
  const importer = ownPath(context.parentURL);
  // tsx tries other extensions on the path in the error, so that is the first alias's if there is one.
  const tryAliases = ([alias, ...rest]: string[], failure: unknown, isFirst = true): MaybePromise<ResolveFnOutput> => {
    if (alias === undefined) throw failure;
    return orElse(
      () => next(pathToFileURL(alias).href, context),
      (missing) => tryAliases(rest, isFirst ? missing : failure, false),
    );
  };
  return orElse(
    () => next(specifier, context),
    (error) => tryAliases(importer && !/^[./]|:/.test(specifier) ? aliasesOf(specifier, importer) : [], error),
  );
};

function formatOf(path: string): "module" | "commonjs" | undefined {
  if (/\.(txt|node)$/.test(path)) return "module";
  if (!/\.[jt]sx?$/.test(path)) return undefined;
  if (assignsExports(readText(path))) return "commonjs";
  return Atomics.load(data.allModules, 0) ? "module" : undefined;
}

export const resolve: ResolveHook = (specifier, context, next) => {
  if (isRequire(context)) return next(specifier, context);
  return after(resolveWithAliases(specifier, context, next), (found) => {
    const path = ownPath(found.url);
    if (!path || !existsSync(path)) return found;
    // Node.js never runs a URL twice.
    const url = new URL(found.url);
    const loads = Atomics.load(data.loads, 0);
    if (loads > 1) url.searchParams.set("load", String(loads));
    return { ...found, url: url.href, format: formatOf(path) ?? found.format };
  });
};

function withOwnSource(loaded: LoadFnOutput, path: string): LoadFnOutput {
  if (loaded.format === "json") return { ...loaded, source: readText(path) };
  if (loaded.format !== "module" && loaded.format !== ("module-typescript" as string)) return loaded;
  if (path.endsWith(".txt")) return { ...loaded, source: `export default ${JSON.stringify(readText(path))};` };
  if (path.endsWith(".node"))
    return { ...loaded, source: withCommonJsNames("export default require(__filename);", path) };
  return SCRIPT.test(path) ? { ...loaded, source: withCommonJsNames(readText(path), path) } : loaded;
}

export const load: LoadHook = (url, context, next) => {
  const path = ownPath(url);
  if (!path || isRequire(context)) return next(url, context);
  data.port.postMessage(path);
  return after(next(url, context), (loaded) => withOwnSource(loaded, path));
};

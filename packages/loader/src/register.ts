// Teaches this thread to load TypeScript: tsx does the work, with hooks.ts beneath it.
import Module, { createRequire } from "node:module";
import { isAbsolute } from "node:path";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { register as registerRequire } from "tsx/cjs/api";
import { register as registerImport } from "tsx/esm/api";
import { type HookData, initialize, load, resolve } from "./hooks.js";
import { isOwn } from "./source.js";
import { aliasesOf, tsconfigFor } from "./tsconfig.js";
import { allowTypeScriptThreads } from "./typescript-workers.js";

type Resolve = (request: string, parent: { filename?: string } | undefined, ...rest: unknown[]) => string;

const { cache } = createRequire(import.meta.url);
const host = Module as unknown as { _resolveFilename: Resolve; registerHooks(hooks: object): void };
const shared = () => new Int32Array(new SharedArrayBuffer(4));
const loads = shared();
const allModules = shared();

/** Receives the path of each own file that is imported. */
let imported: MessagePort | undefined;
/** The tsconfig that tsx has read. */
let tsx: { readonly settings: string; undo(): void } | undefined;

/** Gives `require` the aliases that hooks.ts gives `import`. It returns its undoing. */
function requireAliases(resolveImported: Resolve): () => void {
  const next = host._resolveFilename;
  host._resolveFilename = (request, parent, ...rest) => {
    // tsx's half for `import` hands CommonJS to Node.js under such a name, which its other half would spoil.
    if (request.startsWith("data:")) return resolveImported(request, parent, ...rest);
    try {
      return next(request, parent, ...rest);
    } catch (error) {
      for (const alias of parent?.filename && isOwn(parent.filename) ? aliasesOf(request, parent.filename) : []) {
        try {
          return next(alias, parent, ...rest);
        } catch {}
      }
      throw error;
    }
  };
  return () => {
    host._resolveFilename = next;
  };
}

function registerHooks(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  const data: HookData = { loads, allModules, port: port2 };
  // Node.js 26 deprecates hooks in a thread. Before it, tsx may use those, and ours would not be beneath its own.
  if (Number.parseInt(process.versions.node, 10) >= 26) {
    initialize(data);
    host.registerHooks({ resolve, load });
  } else Module.register("./hooks.js", import.meta.url, { data, transferList: [port2] });
  process.setSourceMapsEnabled(true);
  allowTypeScriptThreads();
  return port1;
}

/** tsx reads its tsconfig once, so another needs another registration. */
function registerTsx(entry: string): void {
  const { env } = process;
  const chosen = env.TSX_TSCONFIG_PATH;
  const config = chosen ? undefined : tsconfigFor(entry);
  const settings = JSON.stringify(config ?? null);
  if (tsx?.settings === settings) return;
  tsx?.undo();
  const undoImport = registerImport(config ? { tsconfig: config.path } : {});
  const resolveImported = host._resolveFilename;
  // The half for `require` takes it only from the environment.
  if (config) env.TSX_TSCONFIG_PATH = config.path;
  const undoRequire = registerRequire();
  if (config) delete env.TSX_TSCONFIG_PATH;
  const undoAliases = requireAliases(resolveImported);
  const undo = (): void => {
    undoAliases();
    undoRequire();
    void undoImport();
  };
  tsx = { settings, undo };
}

// tsx leaves `data:` addresses in the cache too.
const required = (): string[] => Object.keys(cache).filter((key) => isAbsolute(key) && isOwn(key));

function drain(port: MessagePort): string[] {
  const paths: string[] = [];
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) paths.push(next.message);
  return paths;
}

/** Forgets the project's files, so that they run again. It returns a function that lists those loaded since. */
export function beginLoad(entry: string, asModules: boolean): () => string[] {
  imported ??= registerHooks();
  const port = imported;
  registerTsx(entry);
  drain(port);
  // An addon cannot be loaded twice.
  for (const path of required()) if (!path.endsWith(".node")) delete cache[path];
  Atomics.add(loads, 0, 1);
  Atomics.store(allModules, 0, Number(asModules));
  return () => [...drain(port), ...required()];
}

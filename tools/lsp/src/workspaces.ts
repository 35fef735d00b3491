// Finds the warm project of each open file, and makes one only where the library is in use.
import { type Config, configFor, InputError } from "@sd-logic/analysis";
import { looseRoot, projectFiles } from "@sd-logic/analysis/check";
import { type SourceFile, ts } from "ts-morph";
import { installedFor, namesLibrary } from "./relevance.js";
import { type Buffers, stampOf, Workspace } from "./workspace.js";

/** What a file's project is, as far as the disk says. */
interface Home {
  readonly key: string;
  readonly config: Config;
  readonly files: readonly string[];
  /** Differs if the project must be loaded again. */
  readonly signature: string;
  /** Whether any of its saved files names the library. */
  readonly usesLibrary: boolean;
}

export class Workspaces {
  private readonly homes = new Map<string, Home | undefined>();
  private readonly warm = new Map<string, { signature: string; workspace: Workspace }>();

  constructor(private readonly warn: (message: string) => void) {}

  /** Forgets which project each file is in, and lets go of the projects that have no open file. */
  rescan(buffers: Buffers): void {
    const inUse = new Set([...buffers.keys()].map((path) => this.homes.get(path)?.key));
    if (!inUse.has(undefined) && inUse.size > 0)
      for (const key of this.warm.keys()) if (!inUse.has(key)) this.warm.delete(key);
    this.homes.clear();
  }

  /** The open file at `path` in its project, or `undefined` if that does not use the library. */
  sourceAt(path: string, buffers: Buffers): SourceFile | undefined {
    if (!this.homes.has(path)) this.homes.set(path, this.findHome(path));
    const home = this.homes.get(path);
    if (!home) return undefined;
    let known = this.warm.get(home.key);
    if (known?.signature !== home.signature) {
      if (!known && !home.usesLibrary && !namesLibrary(buffers.get(path) ?? "")) return undefined;
      known = { signature: home.signature, workspace: new Workspace(home.config, home.files) };
      this.warm.set(home.key, known);
    }
    return known.workspace.sourceAt(path, buffers);
  }

  private findHome(path: string): Home | undefined {
    try {
      const config = configFor(path);
      const key = config.path ?? looseRoot(path);
      const files = projectFiles(config, path);
      const installed = installedFor(path);
      const { configFile: _, ...options } = config.options;
      return {
        key,
        config,
        files,
        signature: JSON.stringify([options, files, installed && stampOf(installed)]),
        usesLibrary:
          this.warm.has(key) ||
          (installed !== undefined && files.some((file) => namesLibrary(ts.sys.readFile(file) ?? ""))),
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.warn(error.message);
      return undefined;
    }
  }
}

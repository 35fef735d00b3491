// One project, kept warm and in step with the editor's buffers and the disk.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { type Config, createProject } from "@sd-logic/analysis";
import { addReadable } from "@sd-logic/analysis/check";
import { type Project, type SourceFile, ts } from "ts-morph";

/** The text of each open document, by its path. */
export type Buffers = ReadonlyMap<string, string>;

/** Changes whenever a file does. `undefined` if there is no such file. */
export function stampOf(path: string): string | undefined {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(path);
    return `${mtimeMs} ${ctimeMs} ${size}`;
  } catch {
    return undefined;
  }
}

/** Stands for a stamp while a file's text is the editor's. */
const OPEN = "open";

export class Workspace {
  private project: Project;
  /** For each of the user's files that the project holds or has held, the stamp that its text had. */
  private readonly stamps = new Map<string, string | undefined>();

  constructor(
    private readonly config: Config,
    private readonly files: readonly string[],
  ) {
    this.project = this.load();
  }

  /** The file at `path`, once the project holds what the editor and the disk now do. */
  sourceAt(path: string, buffers: Buffers): SourceFile {
    this.followDisk(buffers);
    this.put(path, buffers.get(path) ?? "");
    // An edit may import a file that is new to the project, and that one may be open too.
    for (let isSettled = false; !isSettled; ) isSettled = !this.followBuffers(buffers);
    return this.project.getSourceFileOrThrow(path);
  }

  private load(): Project {
    const project = createProject(this.config);
    addReadable(project, this.files);
    return project;
  }

  /** Whether the text is new. */
  private put(path: string, given: string): boolean {
    // The parser would drop a byte-order mark, and so shift every position.
    const text = given.replace(/^\uFEFF/, " ");
    if (this.project.getSourceFile(path)?.getFullText() === text) return false;
    this.project.createSourceFile(path, text, { overwrite: true });
    return true;
  }

  private followDisk(buffers: Buffers): void {
    const changed = [...this.stamps].filter(([path, stamp]) => !buffers.has(path) && stampOf(path) !== stamp);
    // The compiler remembers how imports resolved, so it starts afresh when a file comes or goes.
    if (changed.some(([path, stamp]) => stamp === undefined || stampOf(path) === undefined)) this.project = this.load();
    for (const [path] of changed) {
      this.stamps.set(path, stampOf(path));
      const text = this.project.getSourceFile(path) && ts.sys.readFile(path);
      if (text !== undefined) this.put(path, text);
    }
  }

  /** Whether any text changed. */
  private followBuffers(buffers: Buffers): boolean {
    const held = (): string[] =>
      this.project
        .getProgram()
        .compilerObject.getSourceFiles()
        .map(({ fileName }) => resolve(fileName));
    const putAll = (): boolean =>
      [...buffers].filter(([path, text]) => this.project.getSourceFile(path) && this.put(path, text)).length > 0;
    if (putAll()) return true;
    for (const path of held()) {
      if (buffers.has(path)) this.stamps.set(path, OPEN);
      else if (!this.stamps.has(path) && !path.includes("node_modules")) this.stamps.set(path, stampOf(path));
    }
    return putAll();
  }
}

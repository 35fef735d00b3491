// Answers an editor's questions, turning its positions into offsets and back.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type DimensionFacts,
  dependentsOf,
  describeDimension,
  describeNodeAt,
  dimensionOfToken,
  distinct,
  type Problem,
  problemsIn,
  problemsMendedIn,
  type Repair,
  repairsOf,
  type Site,
  siteOf,
  tokenAt,
  usageOf,
  warningsIn,
} from "@sd-logic/analysis/check";
import type { Node, Project, SourceFile, ts } from "ts-morph";
import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Hover,
  type Location,
  MarkupKind,
  type Position,
  type Range,
  type TextDocuments,
  type TextEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { dimensionHover, nodeHover } from "./hover.js";
import { sourcePath } from "./relevance.js";
import { Workspaces } from "./workspaces.js";

/** Repairs are worked out for this many of the problems around the cursor, the nearest first. */
const MAX_PROBLEMS = 20;

const lineMaps = new WeakMap<ts.SourceFile, TextDocument>();

/** A file's lines as the protocol counts them. The compiler also ends a line at U+2028. */
function linesOf({ compilerNode }: SourceFile): TextDocument {
  const lines = lineMaps.get(compilerNode) ?? TextDocument.create("", "", 0, compilerNode.text);
  lineMaps.set(compilerNode, lines);
  return lines;
}

const rangeOf = ({ file, start, end }: Site): Range => ({
  start: linesOf(file).positionAt(start),
  end: linesOf(file).positionAt(end),
});

function factsOf(token: Node): DimensionFacts | undefined {
  const dimension = dimensionOfToken(token);
  return dimension && describeDimension(dimension, token.getSourceFile());
}

export class Session {
  private readonly workspaces: Workspaces;
  /** The editor's own spelling of each open file. */
  private uris = new Map<string, string>();

  constructor(
    private readonly documents: TextDocuments<TextDocument>,
    warn: (message: string) => void,
  ) {
    this.workspaces = new Workspaces(warn);
  }

  rescan(): void {
    this.workspaces.rescan(this.buffers());
  }

  /** The problems of a file in the project of the open document `through`. `undefined` if that does not use the library. */
  diagnostics(uri: string, through: string): Diagnostic[] | undefined {
    const file = this.fileBeside(uri, through);
    return file && [...problemsMendedIn(file), ...warningsIn(file)].map((problem) => this.diagnosticOf(problem));
  }

  /** The files in which the problems of a file's lists are mended. */
  filesToMend(uri: string, through: string): string[] {
    const file = this.fileBeside(uri, through);
    return file ? problemsIn(file).map(({ site }) => this.uriOf(site.file)) : [];
  }

  /** The files that an edit to an open document may affect. */
  dependents(uri: string): string[] {
    const file = this.sourceOf(uri);
    return file ? dependentsOf(file).map((dependent) => this.uriOf(dependent)) : [];
  }

  /** The repairs of the problems of each node or model that `range` touches. */
  actions(uri: string, range: Range): CodeAction[] {
    const file = this.sourceOf(uri);
    if (!file) return [];
    const [from, to] = [linesOf(file).offsetAt(range.start), linesOf(file).offsetAt(range.end)];
    const distance = (site: Site): number =>
      site.file === file ? Math.max(0, site.start - to, from - site.end) : Number.MAX_SAFE_INTEGER;
    const isAround = ({ site, owner }: Problem): boolean =>
      distance(site) === 0 ||
      (site.file === file && rangeOf(site).start.line === range.start.line) ||
      distance(siteOf(owner)) === 0;
    const offers = [...new Set([...problemsIn(file), ...problemsMendedIn(file)])]
      .filter(isAround)
      .sort((a, b) => distance(a.site) - distance(b.site))
      .slice(0, MAX_PROBLEMS)
      .flatMap((problem) =>
        repairsOf(problem).map((repair) => ({ problem, repair, key: JSON.stringify(repair.edits) })),
      );
    return distinct(offers, ({ key }) => key).map(({ repair, key }) => ({
      title: repair.title,
      kind: CodeActionKind.QuickFix,
      isPreferred: repair.automatic,
      diagnostics: offers.filter((offer) => offer.key === key).map(({ problem }) => this.diagnosticOf(problem)),
      edit: { changes: this.changesOf(repair, file.getProject()) },
    }));
  }

  hover(uri: string, position: Position, isMarkdown: boolean): Hover | null {
    const token = this.tokenAt(uri, position);
    const dimension = token && factsOf(token);
    const node = token && !dimension ? describeNodeAt(token) : undefined;
    const value = dimension ? dimensionHover(dimension, isMarkdown) : node && nodeHover(node, isMarkdown);
    if (!token || !value) return null;
    const kind = isMarkdown ? MarkupKind.Markdown : MarkupKind.PlainText;
    return { contents: { kind, value }, range: rangeOf(siteOf(token)) };
  }

  /** The nodes that estimate the dimension at a position. */
  estimators(uri: string, position: Position): Location[] | null {
    const token = this.tokenAt(uri, position);
    const writers = (token && factsOf(token))?.flows.flatMap((flow) => flow.writers) ?? [];
    const locations = distinct(
      writers.map(({ site }) => this.locationOf(site)),
      (location) => JSON.stringify(location),
    );
    return locations.length > 0 ? locations : null;
  }

  private buffers(): Map<string, string> {
    const open = this.documents.all().flatMap((document) => {
      const path = sourcePath(document.uri);
      return path ? { path, document } : [];
    });
    this.uris = new Map(open.map(({ path, document }) => [path, document.uri]));
    return new Map(open.map(({ path, document }) => [path, document.getText()]));
  }

  private sourceOf(uri: string): SourceFile | undefined {
    const path = this.documents.get(uri) && sourcePath(uri);
    return path ? this.workspaces.sourceAt(path, this.buffers()) : undefined;
  }

  private fileBeside(uri: string, open: string): SourceFile | undefined {
    return this.sourceOf(open)
      ?.getProject()
      .getSourceFile(sourcePath(uri) ?? "");
  }

  private tokenAt(uri: string, position: Position): Node | undefined {
    const file = this.sourceOf(uri);
    if (!file || !usageOf(file.getProject()).files.includes(file)) return undefined;
    return tokenAt(file, linesOf(file).offsetAt(position));
  }

  private uriOf(file: SourceFile): string {
    const path = resolve(file.getFilePath());
    return this.uris.get(path) ?? pathToFileURL(path).href;
  }

  private locationOf(site: Site): Location {
    return { uri: this.uriOf(site.file), range: rangeOf(site) };
  }

  private diagnosticOf({ severity, code, message, site, related }: Problem): Diagnostic {
    const relatedInformation = related.map(({ site, message }) => ({ location: this.locationOf(site), message }));
    return {
      range: rangeOf(site),
      severity: severity ? DiagnosticSeverity.Warning : DiagnosticSeverity.Error,
      source: "sd-logic",
      code,
      message,
      relatedInformation,
    };
  }

  private changesOf({ edits }: Repair, project: Project): Record<string, TextEdit[]> {
    const changes: Record<string, TextEdit[]> = {};
    for (const { file, start, end, text } of edits) {
      const { uri, range } = this.locationOf({ file: project.getSourceFileOrThrow(file), start, end });
      changes[uri] = [...(changes[uri] ?? []), { range, newText: text }];
    }
    return changes;
  }
}

// The library's sentences among the compiler's own errors: those of behaviours, instance and until, for example.
import { type CallExpression, type SourceFile, ts } from "ts-morph";
import { callsOf, syntaxAt } from "../declarations/calls.js";
import { perProgram } from "../project/source-files.js";
import { codeOf, type Problem, type Site } from "./problem.js";

const CODES =
  "Premature_sd_req|Never_written_req|Overwriting_sd_estimate|Missing_sd|Extra_sd|Conflicting_sd_type|Duplicate_key|Duplicate_node|Unchecked_nodes|Async_logic|Missing_case|Unequal_estimates|Conditional_sd_req|Unknown_state|Unreachable_state|Endless_step|Invalid_value|Invalid_argument";

/** A sentence as the compiler prints it: a string literal, which names a property that the argument lacks. */
const SENTENCE = new RegExp(`"((?:${CODES}): (?:[^"\\\\]|\\\\.)*)"`);

/** Where each form of sentence has its node's name, and its dimension's. */
const NAMES = [
  /^\w+: the otherwise of (?<node>.+?) names "(?<sd>.*?)"/,
  /^\w+: (?:no chain of exits leads to |step |state |an exit of state )?".*?" of (?<node>.+?)(?:\. Add| cannot end| waits for| is final| must have)/,
  /^\w+: (?<node>.+?) (?:requires|estimates|returns|tests|has no dimension) "(?<sd>.*?)"/,
  /^\w+: (?<node>.+?) has (?:no case|no state|a state)/,
];

function unescaped(literal: string): string {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, undefined, `"${literal}"`);
  scanner.scan();
  // The compiler's sentences have single quotes where the run time's have double ones.
  return scanner.getTokenValue().replace(/(?<=[ (])'(.*?)'(?=[ .,)]|$)/g, '"$1"');
}

/** What the compiler keeps of a file's `@ts-` comments. No public option turns them off. */
interface Directives {
  checkJsDirective?: unknown;
  commentDirectives?: { range: ts.TextRange }[] | undefined;
}

/** Brings out the errors that `@ts-expect-error` hides too. It must come before the file is checked. */
export function ignoreTsComments(file: SourceFile): void {
  (file.compilerNode as Directives).commentDirectives = undefined;
}

/** The compiler's errors, with those that `@ts-ignore` and `@ts-nocheck` would hide. */
export const errorsIn: (file: SourceFile) => readonly ts.Diagnostic[] = perProgram((file) => {
  const source: ts.SourceFile & Directives = file.compilerNode;
  source.checkJsDirective = undefined;
  source.commentDirectives = source.commentDirectives?.filter(({ range }) =>
    source.text.slice(range.pos, range.end).includes("@ts-expect-error"),
  );
  return file.getProject().getProgram().compilerObject.getSemanticDiagnostics(source);
});

/** The innermost call of one of these functions that has `site` within its arguments. */
export const callAround = ({ file, start }: Site, names: readonly string[]): CallExpression | undefined =>
  callsOf(file, names, (call) => call.arguments.pos <= start && start < call.end).at(-1);

export function compilerProblems(file: SourceFile): Problem[] {
  return errorsIn(file).flatMap(({ messageText, start = 0, length = 0 }) => {
    const literal = SENTENCE.exec(ts.flattenDiagnosticMessageText(messageText, "\n"))?.[1];
    if (literal === undefined) return [];
    const message = unescaped(literal);
    const { node, sd } = NAMES.map((form) => form.exec(message)).find(Boolean)?.groups ?? {};
    const site = { file, start, end: start + length };
    const owner = syntaxAt(file, start);
    return { code: codeOf(message), node, sd, message, site, owner, related: [] };
  });
}

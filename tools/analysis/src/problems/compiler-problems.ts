// The library's sentences among the compiler's own errors: those of behaviours, instance and until, for example.
import { type CallExpression, type SourceFile, ts } from "ts-morph";
import { constantOf, optionsOfCall } from "../declarations/argument.js";
import { callsOf, syntaxAt } from "../declarations/calls.js";
import { COMPOSITES } from "../declarations/chart.js";
import { perProgram } from "../project/source-files.js";
import { codeOf, type Problem, type Site } from "./problem.js";

const CODES =
  "Premature_sd_req|Never_written_req|Overwriting_sd_estimate|Missing_sd|Extra_sd|Conflicting_sd_type|Duplicate_key|Duplicate_node|Unchecked_nodes|Async_logic|Missing_case|Unequal_estimates|Conditional_sd_req|Unknown_state|Unreachable_state|Endless_step|Unhandled_failure|Invalid_value|Invalid_argument";

/** A sentence as the compiler prints it: a string literal, which names a property that the argument lacks. */
const SENTENCE = new RegExp(`"((?:${CODES}): (?:[^"\\\\]|\\\\.)*)"`);

/** The forms of sentence that name a node and a dimension. Any other is about the call that it lies in. */
const NAMES = [
  /^\w+: the otherwise of (?<node>.+?) names "(?<sd>.*?)"/,
  /^\w+: (?<node>.+?) (?:requires|estimates|returns|tests|collects|has no dimension) "(?<sd>.*?)"/,
];

/** The library's sentence within one of the compiler's errors, as the run time would word it. */
export function sentenceOf({ messageText }: ts.Diagnostic): string | undefined {
  const literal = SENTENCE.exec(ts.flattenDiagnosticMessageText(messageText, "\n"))?.[1];
  if (literal === undefined) return undefined;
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

const compositeAround = (site: Site): string | undefined =>
  constantOf(optionsOfCall(callAround(site, COMPOSITES))?.get("name"))?.toString();

export function compilerProblems(file: SourceFile): Problem[] {
  return errorsIn(file).flatMap((error) => {
    const { start = 0, length = 0 } = error;
    const message = sentenceOf(error);
    if (message === undefined) return [];
    const site = { file, start, end: start + length };
    const { node = compositeAround(site), sd } = NAMES.map((form) => form.exec(message)).find(Boolean)?.groups ?? {};
    const owner = syntaxAt(file, start);
    return { code: codeOf(message), node, sd, message, site, owner, related: [] };
  });
}

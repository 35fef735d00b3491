// The library's sentences among the compiler's own errors: those of choose, instance and until, for example.
import { type SourceFile, ts } from "ts-morph";
import { syntaxAt } from "../analysis/calls.js";
import { perProgram } from "../analysis/sources.js";
import { codeOf, type Problem } from "./problem.js";

const CODES =
  "Premature_sd_req|Never_written_req|Overwriting_sd_estimate|Missing_sd|Extra_sd|Conflicting_sd_type|Duplicate_key|Duplicate_node|Unchecked_nodes|Async_logic|Missing_case|Unequal_estimates|Invalid_argument";

/** A sentence as the compiler prints it: a string literal type. */
const SENTENCE = new RegExp(`"((?:${CODES}): (?:[^"\\\\]|\\\\.)*)"`);
const NAMES = /^\w+: (.+?) (?:requires|estimates|returns|has no dimension) "(.*?)"|^\w+: (.+?) has no case/;

function unescaped(literal: string): string {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, undefined, `"${literal}"`);
  scanner.scan();
  return scanner.getTokenValue();
}

/** What the compiler keeps of a file's `@ts-` comments. No public option turns them off. */
interface Directives {
  checkJsDirective?: unknown;
  commentDirectives?: { range: ts.TextRange }[] | undefined;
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

export function compilerProblems(file: SourceFile): Problem[] {
  return errorsIn(file).flatMap(({ messageText, start = 0, length = 0 }) => {
    const literal = SENTENCE.exec(ts.flattenDiagnosticMessageText(messageText, "\n"))?.[1];
    if (literal === undefined) return [];
    const message = unescaped(literal);
    const [, node, sd, chooser] = NAMES.exec(message) ?? [];
    const site = { file, start, end: start + length };
    const owner = syntaxAt(file, start);
    return { code: codeOf(message), node: node ?? chooser, sd, message, site, owner, related: [] };
  });
}

// The calls behind a node that do not compile. Their types are the compiler's guess, and would cause false problems.
import { type CallExpression, type Node, ts } from "ts-morph";
import { syntaxAt, wrap } from "../declarations/calls.js";
import { madeOf } from "../declarations/made-of.js";
import { libraryName } from "../declarations/spec.js";
import { ownFiles } from "../project/project.js";
import { perProgram, usageOf } from "../project/source-files.js";
import { errorsIn, sentenceOf } from "./compiler-problems.js";

export interface RefusedCall {
  readonly call: CallExpression;
  /** The name of the library's function that it calls. */
  readonly maker: string;
  readonly at: Node;
  /** The compiler's words, unless they hold one of the library's sentences, which is a problem of its own. */
  readonly reason: string | undefined;
}

/** The library's calls in a file that have an error in their arguments. One within logic does not count. */
const refusedIn = perProgram((file): RefusedCall[] =>
  errorsIn(file).flatMap((error) => {
    const at = syntaxAt(file, error.start ?? 0);
    const isLibraryCall = (syntax: ts.Node): boolean =>
      ts.isCallExpression(syntax) && libraryName(wrap(file, syntax)) !== undefined;
    const around = ts.findAncestor(at.compilerNode, (syntax) => ts.isFunctionLike(syntax) || isLibraryCall(syntax));
    if (!around || !ts.isCallExpression(around)) return [];
    const call = wrap<CallExpression>(file, around);
    const [headline] = ts.flattenDiagnosticMessageText(error.messageText, "\n").split("\n");
    return { call, maker: libraryName(call) ?? "", at, reason: sentenceOf(error) ? undefined : headline };
  }),
);

/** The refused calls that the value of `mention` is made of. */
export function refusedBehind(mention: Node): RefusedCall[] {
  const { files } = usageOf(mention.getProject());
  const refused = ownFiles(mention.getSourceFile()).flatMap((file) => (files.includes(file) ? refusedIn(file) : []));
  if (refused.length === 0) return [];
  const reached = madeOf(mention);
  return refused.filter(({ call }) => reached.has(call));
}

// Whether a variable that logic reads can change once the node exists. Setting it up before then is harmless.
import { ts } from "ts-morph";
import { VISITS } from "../data-flow/built-ins.js";
import {
  type Code,
  containerOf,
  isVariable,
  isWithin,
  methodOf,
  nameText,
  rootOf,
  walk,
  wrapped,
} from "../data-flow/syntax.js";
import type { Tracer } from "../data-flow/tracer.js";
import { isReal, isReassignment, type Write, writesIn } from "../data-flow/writes.js";

/** The calls that run a function, or `undefined` if it is handed to something that may call it at any time. */
function callersOf(code: Code, tracer: Tracer): ts.Node[] | undefined {
  const whole = wrapped(code);
  const { parent } = whole;
  if (ts.isCallExpression(parent))
    return parent.expression === whole || VISITS.has(methodOf(parent)?.name) ? [parent] : undefined;
  const declaration = ts.isVariableDeclaration(parent) ? parent : ts.isFunctionDeclaration(code) ? code : undefined;
  if (!declaration || ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) return undefined;
  const mentions: ts.Node[] = [];
  walk(code.getSourceFile(), (name): undefined => {
    if (
      ts.isIdentifier(name) &&
      name.text === nameText(declaration.name) &&
      isVariable(name) &&
      tracer.declarationOf(name) === declaration
    )
      mentions.push(name);
  });
  const isCalled = (name: ts.Node): boolean => ts.isCallExpression(name.parent) && name.parent.expression === name;
  return mentions.every(isCalled) ? mentions : undefined;
}

/** The first write to `variable`, or to its member `key`, that may come after `call` has made a node. */
export function lateWrite(
  variable: ts.Node,
  key: string | undefined,
  call: ts.Node,
  tracer: Tracer,
): Write | undefined {
  const level = containerOf(variable);
  const seen = new Set<Code>();
  function isLate(syntax: ts.Node): boolean {
    const code = containerOf(syntax);
    // A module, or a function that makes logic, has run to its end before a node elsewhere can tick.
    if (code === level || code === containerOf(call) || !code)
      return isWithin(call, code ?? syntax.getSourceFile()) && syntax.pos > call.pos;
    if (seen.has(code)) return false;
    seen.add(code);
    return callersOf(code, tracer)?.some(isLate) ?? true;
  }
  function isOfVariable(write: Write): boolean {
    const written = rootOf(write.target);
    const isSameKey = isReassignment(write) || key === undefined || written.key === undefined || written.key === key;
    return isSameKey && tracer.declarationOf(written.root) === variable && isReal(write, tracer.checker);
  }
  const name = nameText((variable as ts.NamedDeclaration).name) ?? "";
  return [...new Set([variable.getSourceFile(), call.getSourceFile()])]
    .flatMap((file) => writesIn(file).get(name) ?? [])
    .find((write) => isOfVariable(write) && isLate(write.syntax));
}

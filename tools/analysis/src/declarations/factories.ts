// Follows a call of the user's own function to the call of the library that it returns.
import { type CallExpression, Node } from "ts-morph";
import { isCode, resultsOf } from "../data-flow/syntax.js";
import { wrap } from "./calls.js";
import { originOf } from "./origin.js";
import { libraryName } from "./spec.js";

/** How many factories deep a value is followed. */
const MAX_FACTORIES = 8;

/** What a function returns, if it does so in one place. */
function resultOf(factory: Node): Node | undefined {
  const code = factory.compilerNode;
  const [result, other] = isCode(code) ? resultsOf(code) : [];
  return result && !other ? wrap(factory.getSourceFile(), result) : undefined;
}

/** The library's call that makes a value, found through the user's own factories, whose bodies are in view. */
export function libraryCallOf(value: Node | undefined, depth = 0): CallExpression | undefined {
  if (!Node.isCallExpression(value) || depth > MAX_FACTORIES) return undefined;
  if (libraryName(value) !== undefined) return value;
  const callee = originOf(value.getExpression());
  const result = resultOf(callee.value ?? callee.declaration);
  return result && libraryCallOf(originOf(result).value, depth + 1);
}

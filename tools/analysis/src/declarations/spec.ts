// The calls that declare logic: node, input, output, lang, invariant and task.
import {
  type ArrowFunction,
  type CallExpression,
  type FunctionExpression,
  type MethodDeclaration,
  Node,
  type ObjectLiteralExpression,
  type SourceFile,
  type ts,
} from "ts-morph";
import { usageOf } from "../project/source-files.js";
import { callsOf } from "./calls.js";
import { declaredName, originOf, propertyValue, unwrap } from "./origin.js";
import { checkerOf, propertyOf, textOf, tupleOf, typeAt, valueType } from "./types.js";

const LOGIC_KEYS = {
  node: "logic",
  input: "read",
  output: "write",
  lang: "logic",
  invariant: "holds",
  task: "work",
} as const;

/** The methods of dimensions and langs that give an entry. */
const METHODS = ["as", "past", "history", "map"];

/** An entry of `requires` or `estimates`. */
export interface Entry {
  readonly type: ts.Type;
  /** Its property of `logic`'s argument or result, if the types show it. */
  readonly key: string | undefined;
  /** The entry, or else the spread or name that it comes through. */
  readonly syntax: Node;
}

export interface Spec {
  readonly kind: keyof typeof LOGIC_KEYS;
  readonly call: Node;
  readonly object: ObjectLiteralExpression;
  /** Its name as messages give it. */
  readonly name: string;
  /** Each is `undefined` if the types do not show all its entries. */
  readonly requires: readonly Entry[] | undefined;
  readonly estimates: readonly Entry[] | undefined;
  /** The property that holds the function. */
  readonly logic: Node | undefined;
}

/** The name of the library's function that `call` calls, whatever it is imported as. */
export function libraryName(call: Node | undefined): string | undefined {
  return Node.isCallExpression(call) ? usageOf(call.getProject()).names.get(typeAt(call.getExpression())) : undefined;
}

const entryOf = (type: ts.Type, syntax: Node): Entry => ({
  type,
  key: textOf(propertyOf(checkerOf(syntax), type, "key")),
  syntax,
});

/** The entries of a tuple. One that is written in place is read element by element, since its call may be refused. */
export function entriesOf(list: Node): Entry[] | undefined {
  const checker = checkerOf(list);
  const literal = unwrap(list);
  if (!Node.isArrayLiteralExpression(literal))
    return tupleOf(checker, valueType(list))?.map((type) => entryOf(type, list));
  const parts = literal
    .getElements()
    .map((element) =>
      Node.isSpreadElement(element) ? entriesOf(element.getExpression()) : entryOf(typeAt(element), element),
    );
  return parts.includes(undefined) ? undefined : (parts as Entry[][]).flat();
}

export const propertyNamed = (object: ObjectLiteralExpression, name: string): Node | undefined =>
  object.getProperties().find((property) => property.getSymbol()?.getName() === name);

const isKind = (name: string | undefined): name is Spec["kind"] =>
  name !== undefined && Object.hasOwn(LOGIC_KEYS, name);

export function specOf(call: Node | undefined): Spec | undefined {
  if (!Node.isCallExpression(call) || !isKind(declaredName(call.getExpression()))) return undefined;
  const kind = libraryName(call);
  const object = call.getArguments().map(unwrap)[0];
  if (!isKind(kind) || !Node.isObjectLiteralExpression(object)) return undefined;
  const entries = (key: string, isOptional: boolean): Entry[] | undefined => {
    const list = propertyValue(object, key);
    return list
      ? entriesOf(list)
      : isOptional && !object.getProperties().some(Node.isSpreadAssignment)
        ? []
        : undefined;
  };
  const name = propertyValue(object, "name");
  const output = kind === "task" ? propertyValue(object, "output") : undefined;
  return {
    kind,
    call,
    object,
    name: (name && textOf(valueType(originOf(name).value ?? name))) ?? (kind === "lang" ? "a lang" : "a node"),
    requires: entries("requires", kind === "input" || kind === "task"),
    estimates: output
      ? [entryOf(valueType(output), output)]
      : entries("estimates", kind !== "node" && kind !== "input"),
    logic: propertyNamed(object, LOGIC_KEYS[kind]),
  };
}

export const specsIn = (file: SourceFile, wanted?: (call: ts.CallExpression) => boolean): Spec[] =>
  callsOf(file, Object.keys(LOGIC_KEYS), wanted).flatMap((call) => specOf(call) ?? []);

/** The function of a spec, if it is written in place. */
export function functionOf({ logic }: Spec): ArrowFunction | FunctionExpression | MethodDeclaration | undefined {
  if (Node.isMethodDeclaration(logic)) return logic;
  const value = Node.isPropertyAssignment(logic) ? unwrap(logic.getInitializerOrThrow()) : undefined;
  return Node.isArrowFunction(value) || Node.isFunctionExpression(value) ? value : undefined;
}

/** The dimension that an entry such as `x.past(1, Op).as("key")` begins with, and the calls that follow it. */
export function chainOf(entry: Node): { head: Node; calls: Map<string, CallExpression> } {
  const syntax = unwrap(entry);
  const callee = Node.isCallExpression(syntax) ? syntax.getExpression() : undefined;
  if (!Node.isPropertyAccessExpression(callee) || !METHODS.includes(callee.getName()))
    return { head: syntax, calls: new Map() };
  const { head, calls } = chainOf(callee.getExpression());
  return { head, calls: calls.set(callee.getName(), syntax as CallExpression) };
}

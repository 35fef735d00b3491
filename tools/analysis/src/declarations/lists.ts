// Lists of nodes, read element by element, so that one bad element or a refused call hides nothing else.

import { type CallExpression, Node, type SourceFile, ts } from "ts-morph";
import { memoized } from "../data-flow/syntax.js";
import { usageOf } from "../project/source-files.js";
import { type Argument, constantOf, nodeOfArgument, optionsOfCall, readsOfArgument } from "./argument.js";
import { callsOf, wrap } from "./calls.js";
import { type NodeInfo, nodeFrom } from "./nodes.js";
import { declaredName, type Origin, originOf, propertyValue, unwrap } from "./origin.js";
import { libraryName } from "./spec.js";
import { checkerOf, propertyOf, tupleOf, typeAt } from "./types.js";
import { dimensionOf, isModelType, isNodeType, type NodeWiring } from "./wiring.js";

export interface ListEntry {
  /** `undefined` if the types cannot tell which node it is. */
  readonly node: NodeInfo | undefined;
  readonly type: ts.Type;
  /** The element of the list's `literal` that it comes from. All the nodes of a spread share one. */
  readonly element: Node;
  /** The nearest thing to the node's own mention: within a spread, the element of the tuple that is spread. */
  readonly mention: Node;
}

export interface NodeList {
  readonly kind: "model" | "dynamicModel" | "subsystem" | "parallel" | "instances" | "Model";
  /** The call, or the reference to the type `Model`. */
  readonly owner: Node;
  /** The list as it is given to `owner`, which may be just a name. */
  readonly argument: Node;
  /** The array or tuple type that spells it out, if any does. It may be in another file. */
  readonly literal: Node | undefined;
  /** Whether the types see its order. If not, `entries` holds what the syntax shows, which may be nothing. */
  readonly ordered: boolean;
  readonly entries: readonly ListEntry[];
}

export type Contents = Pick<NodeList, "literal" | "ordered" | "entries">;

const spreadIn = (element: Node): Node | undefined =>
  Node.isSpreadElement(element)
    ? element.getExpression()
    : Node.isRestTypeNode(element)
      ? element.getTypeNode()
      : undefined;

function entryOf(type: ts.Type, mention: Node, origin: Origin): ListEntry {
  return { node: nodeFrom(type, origin), type, element: mention, mention };
}

function contentsOfLiteral(literal: Node | undefined, within: readonly Node[]): Contents | undefined {
  if (!Node.isArrayLiteralExpression(literal) && !Node.isTupleTypeNode(literal)) return undefined;
  if (within.includes(literal)) return undefined;
  let ordered = true;
  const entries = (literal.getElements() as Node[]).flatMap((element) => {
    const spread = spreadIn(element);
    if (!spread)
      return entryOf(typeAt(Node.isNamedTupleMember(element) ? unwrap(element) : element), element, originOf(element));
    const inner = contentsOf(spread, [...within, literal]);
    ordered &&= inner.ordered;
    return inner.entries.map((entry) => ({ ...entry, element }));
  });
  return { literal, ordered, entries };
}

/** A list known by its type alone, such as a factory's result. `origin` stands in for its nodes' declarations. */
export function contentsOfType(type: ts.Type | undefined, syntax: Node, origin: Origin): Contents {
  const types = tupleOf(checkerOf(syntax), type);
  const entries = (types ?? []).map((element) => entryOf(element, syntax, origin));
  return { literal: undefined, ordered: types !== undefined, entries };
}

/** The nodes of an array or tuple type, written in place or given by name. */
export function contentsOf(syntax: Node, within: readonly Node[] = []): Contents {
  const origin = originOf(syntax);
  // For `someModel.nodes`, the model's own list shows where each node is from.
  const holder = Node.isPropertyAccessExpression(syntax) && syntax.getName() === "nodes" && syntax.getExpression();
  const written = contentsOfLiteral(holder ? (literalOfModel(holder) ?? origin.value) : origin.value, within);
  if (written && origin.value === syntax) return written;

  const type = Node.isShorthandPropertyAssignment(syntax) ? typeAt(syntax.getNameNode()) : typeAt(syntax);
  const typed = contentsOfType(type, syntax, origin);
  if (!written) return typed;
  if (!typed.ordered) return { ...written, ordered: false };
  // An annotation or a cast may say something else than the literal, and the compiler believes that.
  const agree =
    typed.entries.length === written.entries.length &&
    typed.entries.every(({ node }, i) => node?.name === written.entries[i]?.node?.name);
  return agree ? { ...written, ordered: true } : typed;
}

function literalOfModel(model: Node): Node | undefined {
  const call = originOf(model).value;
  const [list] =
    Node.isCallExpression(call) && declaredName(call.getExpression()) === "model" ? call.getArguments() : [];
  return list && originOf(list).value;
}

/** Whether a function returns a node or model, which tells the library's from another of the same name. */
function returns(callee: Node, isWanted: typeof isNodeType): boolean {
  const checker = checkerOf(callee);
  const type = typeAt(callee);
  // The result of a generic function may be a conditional type, which shows nothing.
  if (usageOf(callee.getProject()).names.has(type)) return true;
  return type.getCallSignatures().some((signature) => isWanted(checker, signature.getReturnType()));
}

function headOf(owner: Node): [NodeList["kind"], Node | undefined] | undefined {
  if (Node.isTypeReference(owner) || Node.isImportTypeNode(owner)) {
    const name = Node.isTypeReference(owner) ? owner.getTypeName() : owner.getQualifier();
    const isModel = name && declaredName(name) === "Model" && isModelType(checkerOf(owner), typeAt(owner));
    return isModel ? ["Model", owner.getTypeArguments()[0]] : undefined;
  }
  if (!Node.isCallExpression(owner)) return undefined;
  const callee = owner.getExpression();
  const name = declaredName(callee);
  const [first] = owner.getArguments();
  if ((name === "model" || name === "dynamicModel") && returns(callee, isModelType)) return [name, first];
  return (name === "subsystem" || name === "parallel") && returns(callee, isNodeType)
    ? [name, propertyValue(first, "nodes")]
    : undefined;
}

/** The body of an `instances`, between a node that gives its item and one that collects, as the core checks it. */
function bodyOf(owner: CallExpression): NodeList | undefined {
  const options = optionsOfCall(owner);
  const [run, item, collect] = ["run", "item", "collect"].map((key) => options?.get(key));
  const name = constantOf(options?.get("name"));
  if (!run || !item || !collect || name === undefined) return undefined;
  const given = dimensionOf(checkerOf(owner), item.type);
  const ownNode = ({ syntax }: Argument, wiring: NodeWiring): NodeInfo => ({
    ...wiring,
    declaration: syntax,
    value: undefined,
  });
  const entry = ({ type, syntax }: Argument, node: NodeInfo | undefined): ListEntry => ({
    node,
    type,
    element: syntax,
    mention: syntax,
  });
  const entries = [
    entry(item, given && ownNode(item, { name: `${name}[]`, reads: [], estimates: [given] })),
    entry(run, nodeOfArgument(run)),
    entry(collect, ownNode(collect, { name: `${name}`, reads: readsOfArgument(collect), estimates: [] })),
  ];
  return { kind: "instances", owner, argument: run.syntax, literal: undefined, ordered: true, entries };
}

/** The functions whose calls have a list. */
const LIST_OWNERS = ["model", "dynamicModel", "subsystem", "parallel", "instances"];

/** The list of `owner`, if that is a call of one of `LIST_OWNERS`, or a `Model<...>`. */
export function listOf(owner: Node): NodeList | undefined {
  if (Node.isCallExpression(owner) && libraryName(owner) === "instances") return bodyOf(owner);
  const [kind, argument] = headOf(owner) ?? [];
  return kind && argument && { kind, owner, argument, ...contentsOf(argument) };
}

/** The types that are given arguments, as `Model<...>` is. */
const genericTypesIn = memoized((file: ts.SourceFile): ts.Node[] => {
  const found: ts.Node[] = [];
  (function visit(syntax: ts.Node): void {
    if ((ts.isTypeReferenceNode(syntax) || ts.isImportTypeNode(syntax)) && syntax.typeArguments) found.push(syntax);
    for (const comment of (syntax as { jsDoc?: ts.Node[] }).jsDoc ?? []) visit(comment);
    ts.forEachChild(syntax, visit);
  })(file);
  return found;
});

/** Every list of nodes in `file`, in the order of the text, less those of calls that are not `wanted`. */
export function listsIn(file: SourceFile, wanted?: (call: ts.CallExpression) => boolean): NodeList[] {
  const owners = [
    ...callsOf(file, LIST_OWNERS, wanted),
    ...genericTypesIn(file.compilerNode).map((type) => wrap(file, type)),
  ];
  return owners.sort((a, b) => a.getPos() - b.getPos()).flatMap((owner) => listOf(owner) ?? []);
}

/** The list of a value whose type is a model. */
export function listOfModel(type: ts.Type, origin: Origin): NodeList {
  const { declaration, value } = origin;
  const nodes = propertyOf(checkerOf(declaration), type, "nodes");
  return (
    (value && listOf(value)) ?? {
      kind: "model",
      owner: declaration,
      argument: declaration,
      ...contentsOfType(nodes, declaration, origin),
    }
  );
}

/** Whether a list is a whole model, rather than a part that may read from outside. */
export const isModelList = ({ kind }: NodeList): boolean =>
  kind === "model" || kind === "dynamicModel" || kind === "Model";

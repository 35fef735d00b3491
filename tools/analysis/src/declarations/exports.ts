// The nodes, models and dimensions that a file exports, alone or within arrays, objects and namespaces.
import { type Symbol as MorphSymbol, Node, type SourceFile, ts } from "ts-morph";
import { InputError, shown } from "../project/input-error.js";
import { type DimensionInfo, dimensionFrom } from "./dimensions.js";
import { contentsOf, listOfModel, type NodeList } from "./lists.js";
import { type NodeInfo, nodeFrom } from "./nodes.js";
import { type Origin, originOf, originOfSymbol, resolveAlias } from "./origin.js";
import { checkerOf, elementsOf, hasFlag, isUnresolved, membersOf, typeAt } from "./types.js";
import { isModelType, isNodeType } from "./wiring.js";

export interface ModelInfo extends Origin {
  /** The name that it is exported as, which may be "default". */
  readonly name: string;
  readonly list: NodeList;
}

export interface Exports {
  readonly file: SourceFile;
  readonly models: readonly ModelInfo[];
  /** Each once, whether exported alone or within a model, array, object or namespace. */
  readonly nodes: readonly NodeInfo[];
  readonly dimensions: readonly DimensionInfo[];
  /** The exports that hold a node whose name or dimensions the types cannot tell. */
  readonly unseen: readonly (Origin & { readonly name: string })[];
}

/** How far nodes are looked for within exported objects and arrays. */
const MAX_NESTING = 4;

function exportedSymbols(file: SourceFile): MorphSymbol[] {
  const module = file.getSymbol();
  if (!module) return [];
  // CommonJS: `module.exports = value`.
  const whole = module.getExport("export=");
  const named = file.getProject().getTypeChecker().getExportsOfModule(module);
  return whole ? [whole, ...named.filter((symbol) => symbol !== whole)] : named;
}

function typeOfSymbol(checker: ts.TypeChecker, symbol: MorphSymbol): ts.Type {
  const target = resolveAlias(symbol).compilerSymbol;
  const isType = (target.flags & ts.SymbolFlags.TypeAlias) !== 0 && (target.flags & ts.SymbolFlags.Value) === 0;
  return isType ? checker.getDeclaredTypeOfSymbol(target) : checker.getTypeOfSymbol(target);
}

/** Whether an object may be a catalogue of nodes. Instances of the platform's and packages' classes are not. */
function isCatalogue(type: ts.Type): boolean {
  if (!hasFlag(type, ts.TypeFlags.Object | ts.TypeFlags.Intersection)) return false;
  const isNominal = ((type.getSymbol()?.flags ?? 0) & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) !== 0;
  return !isNominal || !type.getSymbol()?.declarations?.[0]?.getSourceFile().isDeclarationFile;
}

/** The literal that `Object.freeze(...)`, `new Map(...)` or `new Set(...)` is given. */
function wrappedLiteral(value: Node | undefined): Node | undefined {
  if (!Node.isCallExpression(value) && !Node.isNewExpression(value)) return undefined;
  const [first] = /^(Object\.freeze|Map|Set)$/.test(value.getExpression().getText()) ? value.getArguments() : [];
  const literal = first && originOf(first).value;
  return Node.isArrayLiteralExpression(literal) || Node.isObjectLiteralExpression(literal) ? literal : undefined;
}

/** The nodes, models and dimensions that `file` exports. */
export function exportsOf(file: SourceFile): Exports {
  const checker = checkerOf(file);
  const models: ModelInfo[] = [];
  const nodes = new Map<ts.Type, NodeInfo>();
  const dimensions = new Map<ts.Type, DimensionInfo>();
  const unseen = new Map<string, Origin>();

  const mayBeNode = (type: ts.Type): boolean => isNodeType(checker, type) || isUnresolved(checker, type);

  /** Where an annotation or a cast hides a node's type, its value may still show it. */
  function addNode(name: string, declared: ts.Type, origin: Origin): void {
    const type = nodeFrom(declared, origin) || !origin.value ? declared : typeAt(origin.value);
    const node = nodes.get(type) ?? nodeFrom(type, origin);
    if (node) nodes.set(type, node);
    else if (!unseen.has(name) && [declared, type].some(mayBeNode)) unseen.set(name, origin);
  }

  function visitModel(name: string, type: ts.Type, origin: Origin, nesting: number): void {
    const list = listOfModel(type, origin);
    const isValue = !Node.isTypeAliasDeclaration(origin.declaration);
    if (nesting === 0 && isValue) models.push({ name, list, ...origin });
    for (const entry of list.entries) addNode(name, entry.type, entry.node ?? originOf(entry.mention));
  }

  function visitArray(name: string, type: ts.Type, origin: Origin, nesting: number): void {
    const written = Node.isArrayLiteralExpression(origin.value) ? contentsOf(origin.value) : undefined;
    for (const entry of written?.entries ?? []) visit(name, entry.type, originOf(entry.mention), nesting);
    if (!written?.ordered) for (const element of elementsOf(checker, type)) visit(name, element, origin, nesting);
  }

  function visitObject(name: string, type: ts.Type, origin: Origin, nesting: number): void {
    // The literal keeps what an annotation such as `Record<string, AnyNode>` forgets.
    const written = Node.isObjectLiteralExpression(origin.value) ? origin.value.getType() : undefined;
    const members = Node.isSourceFile(origin.declaration)
      ? exportedSymbols(origin.declaration)
      : written?.getProperties();
    const symbols = new Map(members?.map((symbol) => [symbol.getName(), symbol]));
    for (const property of (written?.compilerType ?? type).getProperties()) {
      const symbol = symbols.get(property.name);
      // What a factory returns is declared where the factory is called.
      const own = (symbol && originOfSymbol(symbol)) ?? { ...origin, value: undefined };
      visit(`${name}.${property.name}`, checker.getTypeOfSymbol(property), own, nesting);
    }
    // A table that is computed, as by `Object.fromEntries`, shows only the type of its values.
    const values = written ? undefined : type.getStringIndexType();
    if (values) visit(name, values, { ...origin, value: undefined }, nesting);
  }

  function visit(name: string, union: ts.Type, origin: Origin, nesting: number): void {
    const wrapped = wrappedLiteral(origin.value);
    if (wrapped) visit(name, typeAt(wrapped), { ...origin, value: wrapped }, nesting);
    for (const type of wrapped ? [] : membersOf(union)) {
      const dimension = dimensionFrom(type, origin);
      if (dimension) dimensions.set(type, dimensions.get(type) ?? dimension);
      else if (isNodeType(checker, type) || hasFlag(type, ts.TypeFlags.Any | ts.TypeFlags.Unknown))
        addNode(name, type, origin);
      else if (isModelType(checker, type)) visitModel(name, type, origin, nesting);
      else if (nesting === MAX_NESTING) continue;
      else if (checker.isArrayType(type) || checker.isTupleType(type)) visitArray(name, type, origin, nesting + 1);
      else if (isCatalogue(type)) visitObject(name, type, origin, nesting + 1);
    }
  }

  for (const symbol of exportedSymbols(file)) {
    const origin = originOfSymbol(symbol);
    const name = symbol.getName() === "export=" ? "default" : symbol.getName();
    const type = typeOfSymbol(checker, symbol);
    // Of the exported types, only a `Model<[...]>` names nodes.
    if (!origin || (Node.isTypeAliasDeclaration(origin.declaration) && !isModelType(checker, type))) continue;
    visit(name, type, origin, 0);
  }
  return {
    file,
    models,
    nodes: [...nodes.values()],
    dimensions: [...dimensions.values()],
    unseen: Array.from(unseen, ([name, origin]) => ({ name, ...origin })),
  };
}

/** Throws an `InputError` if the types show no exported node. */
export function demandNodes({ file, nodes, unseen }: Exports): void {
  if (nodes.length > 0) return;
  const path = shown(file.getFilePath());
  throw new InputError(
    unseen[0]
      ? `${path} exports no nodes that the types can see: the type of ${unseen[0].name} does not tell its name and dimensions.`
      : `${path} exports no nodes. Export the nodes, or a model of them.`,
  );
}

/** The model named `name`, else the default export, else the only one. Throws an `InputError` if there is none such. */
export function chooseModel({ file, models }: Exports, name?: string): ModelInfo {
  const isOnly = name === undefined && new Set(models.map(({ declaration }) => declaration)).size === 1;
  const chosen = models.find((model) => model.name === (name ?? "default")) ?? (isOnly ? models[0] : undefined);
  if (chosen) return chosen;
  const path = shown(file.getFilePath());
  const names = models.map((model) => model.name).join(", ");
  if (models.length === 0)
    throw new InputError(`${path} exports no model. Add one, as in: export default model([...])`);
  if (name === undefined) throw new InputError(`${path} exports several models (${names}). Choose one with --model.`);
  throw new InputError(`${path} exports no model named ${name}. It exports: ${names}.`);
}

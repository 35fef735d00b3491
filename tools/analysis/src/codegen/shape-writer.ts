// Turns types into the source of their guards, in terms of runtime/shapes.ts.
import { type SourceFile, ts } from "ts-morph";
import { checkerOf, compareText, hasFlag, isUnresolved, membersOf } from "../declarations/types.js";
import { portableText } from "./catalogue.js";
import { at, codesOf, combine, exact, type GuardSource, joined, madeOf, partly } from "./guard-source.js";
import { call, claim, fields, fitsLine, key, list, quote } from "./print-code.js";
import { patternOf, scalarShape, unitOf } from "./scalars.js";
import { hasMethods, isHidden, isStandard, isStandardClass, isSymbolKeyed, ownName, TAGGED } from "./type-kinds.js";

const { TypeFlags, SymbolFlags, ElementFlags } = ts;

/** A generic type can expand for ever. These stop it, far beyond any real data's nesting and variety. */
const MAX_NESTING = 40;
const MAX_TYPES = 2000;

export class ShapeWriter {
  /** The constants that the written code refers to, each after those that it needs. */
  readonly constants: string[] = [];
  private readonly checker: ts.TypeChecker;
  private readonly taken = new Set<string>();
  private readonly done = new Map<ts.Type, GuardSource>();
  /** The types that are being written, with the name of each that has turned out to contain itself. */
  private readonly open = new Map<ts.Type, string | undefined>();
  private budget = MAX_TYPES;
  /** The dimension being written, which lends its name to types that have none. */
  private sd = "";

  constructor(private readonly file: SourceFile) {
    this.checker = checkerOf(file);
  }

  /** The guard of the dimension `sd`, whose values may have any of `types`. */
  write(sd: string, types: readonly ts.Type[]): GuardSource {
    this.sd = sd;
    this.budget = MAX_TYPES;
    const shapes = new Map(types.map((type) => this.shapeOf(type)).map((shape) => [shape.code, shape]));
    return joined("union", [...shapes.values()]);
  }

  private shapeOf(type: ts.Type): GuardSource {
    const scalar = scalarShape(type, this.checker);
    const known = scalar ? exact(scalar) : this.done.get(type);
    if (known) return known;
    if (this.open.has(type)) {
      this.open.set(type, this.open.get(type) ?? this.nameFor(type));
      return exact(call("recursive", `() => ${this.open.get(type)}`));
    }
    if (this.open.size === MAX_NESTING || this.budget-- <= 0) {
      return partly(call("anything"), "its type goes on without end, so nothing is checked from here on");
    }
    this.open.set(type, undefined);
    const written = this.compound(type);
    const needsName = !fitsLine(written.code) || ownName(type) !== undefined;
    const name = this.open.get(type) ?? (needsName ? this.nameFor(type) : undefined);
    this.open.delete(type);
    if (name) this.constants.push(`const ${name}: Shape = ${written.code};`);
    const result = { ...written, code: name ?? written.code };
    this.done.set(type, result);
    return result;
  }

  private nameFor(type: ts.Type): string {
    const words = (ownName(type) ?? this.sd).match(/[A-Za-z0-9]+/g) ?? ["value"];
    return claim(
      this.taken,
      `shapeOf${words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("")}`,
      "_",
    );
  }

  private compound(type: ts.Type): GuardSource {
    if (type.isUnion()) return this.union(type.types);
    if (type.isIntersection()) return this.intersection(type);
    if (hasFlag(type, TypeFlags.Object)) return this.collection(type) ?? this.opaque(type) ?? this.structure(type);
    if (isUnresolved(this.checker, type))
      return partly(call("anything"), "its type cannot be resolved, so nothing is checked");
    const base = hasFlag(type, TypeFlags.StringLike)
      ? "string"
      : hasFlag(type, TypeFlags.ESSymbolLike)
        ? "symbol"
        : undefined;
    const text = portableText(type, this.file);
    return base
      ? partly(call("is", quote(base)), `${text} is checked only to be a ${base}`)
      : partly(call("anything"), `${text} cannot be checked`);
  }

  private union(members: readonly ts.Type[]): GuardSource {
    const units = members.flatMap((member) => unitOf(member, this.checker) ?? []);
    const isBoolean = units.includes("true") && units.includes("false");
    const values = [...new Set(units)].filter((unit) => !isBoolean || (unit !== "true" && unit !== "false"));
    const parts = members.filter((member) => !unitOf(member, this.checker)).map((member) => this.shapeOf(member));
    if (isBoolean) parts.push(exact(call("is", quote("boolean"))));
    parts.sort((a, b) => compareText(a.code, b.code));
    if (values.length > 0) parts.push(exact(call("oneOf", ...values.sort(compareText))));
    return parts.length > 0 ? joined("union", parts) : exact(call("nothing"));
  }

  /** What is added to a primitive, an array or a built-in class is taken for a brand, which exists in the types alone. */
  private intersection(type: ts.IntersectionType): GuardSource {
    const isBase = (member: ts.Type): boolean =>
      !hasFlag(member, TypeFlags.Object | TypeFlags.NonPrimitive) ||
      this.checker.isArrayType(member) ||
      this.checker.isTupleType(member) ||
      isStandardClass(member);
    const bases = type.types.filter(isBase).map((member) => this.shapeOf(member));
    return bases.length > 0 ? joined("all", bases) : this.structure(type);
  }

  private collection(type: ts.Type): GuardSource | undefined {
    if (this.checker.isTupleType(type)) return this.tuple(type as ts.TupleTypeReference);
    const symbol = type.getSymbol();
    const argument = (i: number, step: string): GuardSource =>
      at(step, this.shapeOf(this.checker.getTypeArguments(type as ts.TypeReference)[i] as ts.Type));
    if (this.checker.isArrayType(type)) return combine("array", [argument(0, "[]")]);
    if (!symbol || !isStandard(symbol)) return this.derivedArray(type);
    if (/^(Readonly)?Set$/.test(symbol.name)) return combine("setOf", [argument(0, ".values()")]);
    if (/^(Readonly)?Map$/.test(symbol.name))
      return combine("mapOf", [argument(0, ".keys()"), argument(1, ".values()")]);
    if (TAGGED.test(symbol.name)) return exact(call("builtIn", quote(symbol.name)));
    // `Readonly<Float64Array>` and the like have all the members of the class, but not its name.
    const [wrapped] = type.aliasSymbol?.name === "Readonly" ? (type.aliasTypeArguments ?? []) : [];
    return wrapped && isStandardClass(wrapped) ? this.shapeOf(wrapped) : undefined;
  }

  /** `interface Path extends Array<Point> {}`, if it adds nothing. */
  private derivedArray(type: ts.Type): GuardSource | undefined {
    const element = this.checker.isArrayLikeType(type) && this.checker.getIndexTypeOfType(type, ts.IndexKind.Number);
    const isPlain = element && this.checker.getPropertiesOfType(type).every((property) => isStandard(property));
    return isPlain ? combine("array", [at("[]", this.shapeOf(element))]) : undefined;
  }

  private tuple(type: ts.TupleTypeReference): GuardSource {
    const { elementFlags } = type.target;
    const types = this.checker.getTypeArguments(type);
    const parts = elementFlags.map((flags, i) =>
      at(`[${i}]`, this.member(types[i] as ts.Type, (flags & ElementFlags.Optional) !== 0)),
    );
    const codes = codesOf(parts);
    const rest = elementFlags.findIndex((flags) => (flags & ElementFlags.Variable) !== 0);
    if (rest < 0) return madeOf(call("tuple", list(codes)), parts);
    const last = rest + 1 < codes.length ? [list(codes.slice(rest + 1))] : [];
    return madeOf(call("tuple", list(codes.slice(0, rest)), codes[rest] as string, ...last), parts);
  }

  private member(type: ts.Type, isOptional: boolean): GuardSource {
    if (!isOptional) return this.shapeOf(type);
    const present = membersOf(type).filter((member) => !hasFlag(member, TypeFlags.Undefined));
    return combine("optional", [this.union(present)]);
  }

  /** Functions, and the classes of the platform and of packages, have no parts that a guard could look at. */
  private opaque(type: ts.Type): GuardSource | undefined {
    const symbol = type.getSymbol();
    const isFunction = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
    if (isFunction || (symbol?.name === "Function" && isStandard(symbol))) {
      return partly(call("is", quote("function")), "a function's parameters and result cannot be checked");
    }
    const isNominal = ((symbol?.flags ?? 0) & (SymbolFlags.Class | SymbolFlags.Interface)) !== 0;
    const isForeign = isNominal && symbol?.declarations?.[0]?.getSourceFile().isDeclarationFile;
    if (!isForeign || !hasMethods(type)) return undefined;
    const text = portableText(type, this.file);
    const bases = this.checker.getBaseTypes(((type as ts.TypeReference).target ?? type) as ts.InterfaceType);
    const base = bases.map((candidate) => candidate.getSymbol()?.name ?? "").find((name) => TAGGED.test(name));
    return partly(
      base ? call("builtIn", quote(base)) : call("anyObject"),
      `${text} is checked only to be an ${base ? `instance of ${base}` : "object"}`,
    );
  }

  private structure(type: ts.Type): GuardSource {
    const properties = this.checker.getPropertiesOfType(type);
    const visible = properties.filter((property) => !isSymbolKeyed(property) && !isHidden(property));
    const indexes = this.checker.getIndexInfosOfType(type).map((index) => this.index(index));
    if (properties.length + indexes.length === 0) return exact(call("something"));
    const parts = visible.length > 0 || indexes.length === 0 ? [this.fields(visible), ...indexes] : indexes;
    const written = joined("all", parts);
    // A key that is a symbol cannot be named from outside. Unless it is a method, it is taken for a brand.
    const isBrand = (property: ts.Symbol): boolean =>
      isSymbolKeyed(property) && (property.flags & SymbolFlags.Method) === 0;
    if (properties.filter((property) => !isBrand(property)).length === visible.length) return written;
    const gap = partly("", `only the public, named members of ${portableText(type, this.file)} are checked`);
    return madeOf(written.code, [gap, written]);
  }

  private fields(properties: readonly ts.Symbol[]): GuardSource {
    const entries = properties.map((property) => {
      const { name, flags } = property;
      const type = this.checker.getTypeOfSymbol(property);
      const step = key(name) === name ? `.${name}` : `[${quote(name)}]`;
      const written = at(step, this.member(type, (flags & SymbolFlags.Optional) !== 0));
      const isTag =
        !hasFlag(type, TypeFlags.Boolean) && membersOf(type).every((member) => unitOf(member, this.checker));
      return { name, written, rank: !isTag || (flags & SymbolFlags.Optional) !== 0 ? 2 : type.isUnion() ? 1 : 0 };
    });
    // Tags come first, so that a union can tell which of its members a bad value was meant to be.
    entries.sort((a, b) => a.rank - b.rank);
    const code = call("object", fields(entries.map(({ name, written }) => [name, written.code])));
    return madeOf(
      code,
      entries.map(({ written }) => written),
    );
  }

  private index({ keyType, type }: ts.IndexInfo): GuardSource {
    const values = at("[key]", this.shapeOf(type));
    const plain = keyType.isIntersection() ? (keyType.types.find((member) => patternOf(member)) ?? keyType) : keyType;
    if (hasFlag(plain, TypeFlags.String)) return combine("record", [values]);
    const pattern = patternOf(plain);
    if (pattern) return combine("record", [values, exact(quote(pattern))]);
    return partly(call("anyObject"), `keys of the type ${portableText(keyType, this.file)} are not checked`);
  }
}

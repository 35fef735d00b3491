// Follows values through variables, objects and calls of the project's own functions. Nothing is run.
import { ts } from "ts-morph";
import { COPIERS, COPIES, globalPath, PICKS, VIEWS } from "./built-ins.js";
import { builtinPath, builtinRequiredBy, isOwn } from "./modules.js";
import { Scopes } from "./scopes.js";
import {
  type Access,
  bare,
  type Call,
  callsIn,
  containerOf,
  isAccess,
  isCall,
  isCode,
  keyOf,
  methodOf,
  nameText,
  resultsOf,
  rootOf,
} from "./syntax.js";
import { type Closure, copiesOf, made, type Scope, type Value, type Values } from "./value.js";
import { writesIn } from "./writes.js";

const { SyntaxKind } = ts;

/** How many expressions deep a value is followed, well within the stack. */
const MAX_DEPTH = 120;

const EITHER = [
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.BarBarEqualsToken,
];
const LATTER = [SyntaxKind.CommaToken, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.EqualsToken];

export const isClosure = (value: Value): value is Closure => value.is === "made" && isCode(value.syntax);

const globalOf = (path: string): Values => [{ is: "global", path: globalPath(path) }];

export class Tracer {
  readonly scopes: Scopes = new Scopes();
  private readonly symbols = new Map<ts.Node, ts.Symbol | undefined>();
  private readonly calling = new Set<ts.Node>();
  private depth = 0;

  /** `library` has the names of the library's functions, by their types. They are not looked into. */
  constructor(
    readonly checker: ts.TypeChecker,
    private readonly library: ReadonlyMap<ts.Type, string>,
  ) {}

  /** The name of the library's function that `call` calls. */
  libraryName(call: ts.Node): string | undefined {
    const callee = ts.isCallExpression(call) ? this.resolved(this.symbolOf(bare(call.expression))) : undefined;
    return callee && this.library.get(this.checker.getTypeOfSymbol(callee));
  }

  /** The declaration of a variable, through any imports. */
  declarationOf(name: ts.Node): ts.Declaration | undefined {
    return this.resolved(this.symbolOf(name))?.valueDeclaration;
  }

  valuesOf(syntax: ts.Node | undefined, scope: Scope): Values {
    return syntax ? this.once(syntax, scope, () => this.trace(bare(syntax), scope)) : [];
  }

  /** The member `key` of any of `values`. With no key, any member. */
  memberOf(values: Values, key: string | undefined): Values {
    return this.scopes.distinct(values.flatMap((value) => this.guarded(() => this.member(value, key))));
  }

  /** The scopes of the project's own functions that a call runs. */
  calledBy(call: Call, scope: Scope): Scope[] {
    const callees = this.valuesOf(call.expression, scope).flatMap((value) =>
      value.is === "made" && ts.isClassLike(value.syntax)
        ? value.syntax.members.filter(ts.isConstructorDeclaration).flatMap((member) => made(member, value.scope))
        : value,
    );
    return callees.filter(isClosure).map((closure) => {
      const given = call.arguments?.map((argument) => this.valuesOf(argument, scope));
      const self = ts.isNewExpression(call) ? made(call, scope) : this.valuesOf(methodOf(call)?.receiver, scope);
      return this.scopes.of(closure, scope.inTick, given, self);
    });
  }

  private symbolOf(name: ts.Node): ts.Symbol | undefined {
    const { checker, symbols } = this;
    if (!symbols.has(name)) {
      const isShorthand = ts.isShorthandPropertyAssignment(name.parent) && name.parent.name === name;
      symbols.set(
        name,
        isShorthand ? checker.getShorthandAssignmentValueSymbol(name.parent) : checker.getSymbolAtLocation(name),
      );
    }
    return symbols.get(name);
  }

  private resolved(symbol: ts.Symbol | undefined): ts.Symbol | undefined {
    return symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  private guarded(trace: () => Values): Values {
    if (this.depth === MAX_DEPTH) return [];
    this.depth++;
    try {
      return trace();
    } finally {
      this.depth--;
    }
  }

  /** A value that is made of itself is nothing while it is traced. */
  private once(syntax: ts.Node, scope: Scope, trace: () => Values): Values {
    const known = scope.known.get(syntax);
    if (known) return known;
    return this.guarded(() => {
      scope.known.set(syntax, []);
      const values = this.scopes.distinct(trace());
      scope.known.set(syntax, values);
      return values;
    });
  }

  private trace(syntax: ts.Node, scope: Scope): Values {
    const of = (inner: ts.Node): Values => this.valuesOf(inner, scope);
    if (ts.isIdentifier(syntax)) return this.assigned(syntax, scope) ?? this.named(syntax, scope);
    if (isAccess(syntax)) return this.assigned(syntax, scope) ?? this.accessed(syntax, scope);
    if (isCall(syntax)) return this.returned(syntax, scope);
    if (syntax.kind === SyntaxKind.ThisKeyword) return this.self(syntax, scope);
    if (ts.isConditionalExpression(syntax)) {
      const values = [...of(syntax.whenTrue), ...of(syntax.whenFalse)];
      // Code that copies on a condition changes the result on that condition.
      return values.filter((value) => !values.some((other) => other.is === "copy" && other.of === value));
    }
    if (ts.isBinaryExpression(syntax)) {
      if (EITHER.includes(syntax.operatorToken.kind)) return [...of(syntax.left), ...of(syntax.right)];
      return LATTER.includes(syntax.operatorToken.kind) ? of(syntax.right) : [];
    }
    const isMade =
      isCode(syntax) ||
      ts.isClassLike(syntax) ||
      ts.isObjectLiteralExpression(syntax) ||
      ts.isArrayLiteralExpression(syntax) ||
      ts.isStringLiteralLike(syntax);
    return isMade ? made(syntax, scope) : [];
  }

  /** What the same function last assigned to a variable or a member, as in `list = [...list]`. */
  private assigned(syntax: ts.Node, scope: Scope): Values | undefined {
    const { root } = rootOf(syntax);
    const last = (ts.isIdentifier(root) ? writesIn(syntax.getSourceFile()).get(root.text) : undefined)?.findLast(
      ({ target, value }) =>
        value &&
        value.end <= syntax.pos &&
        containerOf(target) === containerOf(syntax) &&
        target.getText() === syntax.getText() &&
        this.symbolOf(rootOf(target).root) === this.symbolOf(root),
    );
    return last && this.valuesOf(last.value, scope);
  }

  private named(name: ts.Identifier, scope: Scope): Values {
    const symbol = this.symbolOf(name);
    const builtin = symbol?.declarations?.[0] && builtinPath(symbol.declarations[0]);
    return builtin ? globalOf(builtin) : (this.ofSymbol(symbol, scope) ?? globalOf(name.text));
  }

  /** `undefined` for what the project does not declare. */
  private ofSymbol(alias: ts.Symbol | undefined, from: Scope): Values | undefined {
    const symbol = this.resolved(alias);
    const declaration = symbol?.declarations?.find(isCode) ?? symbol?.valueDeclaration;
    if (!symbol || !declaration || !isOwn(declaration)) return undefined;
    if (ts.isFunctionDeclaration(declaration) && this.library.has(this.checker.getTypeOfSymbol(symbol))) return [];
    const scope = this.scopes.holding(declaration, from);
    return isCode(declaration)
      ? made(declaration, scope)
      : this.once(declaration, scope, () => this.declared(declaration, scope));
  }

  private declared(declaration: ts.Node, scope: Scope): Values {
    const of = (inner: ts.Node | undefined): Values => this.valuesOf(inner, scope);
    if (ts.isParameter(declaration)) return this.given(declaration, scope);
    if (ts.isBindingElement(declaration)) {
      const { parent: pattern, propertyName, name, dotDotDotToken, initializer } = declaration;
      const whole = this.once(pattern.parent, scope, () => this.declared(pattern.parent, scope));
      const key = ts.isObjectBindingPattern(pattern)
        ? nameText(propertyName ?? name)
        : `${pattern.elements.indexOf(declaration)}`;
      return dotDotDotToken ? copiesOf(whole) : [...this.memberOf(whole, key), ...of(initializer)];
    }
    if (ts.isVariableDeclaration(declaration)) {
      const loop = declaration.parent.parent;
      if (ts.isForOfStatement(loop)) return this.memberOf(of(loop.expression), undefined);
      const values = of(declaration.initializer);
      return values.length > 0 || scope.inTick ? values : made(declaration, scope);
    }
    if (ts.isPropertyDeclaration(declaration) || ts.isPropertyAssignment(declaration))
      return of(declaration.initializer);
    if (ts.isExportAssignment(declaration)) return of(declaration.expression);
    if (ts.isShorthandPropertyAssignment(declaration)) return of(declaration.name);
    // CommonJS: `exports.name = value`.
    const assignment = isAccess(declaration) ? declaration.parent : declaration;
    return ts.isBinaryExpression(assignment) ? of(assignment.right) : made(declaration, scope);
  }

  private given(parameter: ts.ParameterDeclaration, scope: Scope): Values {
    const { parent: code, initializer, dotDotDotToken } = parameter;
    const at = code.parameters.filter(({ name }) => nameText(name) !== "this").indexOf(parameter);
    if (dotDotDotToken) return [];
    if (scope.code) return scope.given?.[at] ?? this.valuesOf(initializer, scope);
    // A factory's parameter: it holds what the factory's own file passes, or any object.
    const name = ts.isVariableDeclaration(code.parent) ? code.parent.name : code.name;
    const passed = callsIn(code.getSourceFile())
      .filter(
        ({ expression }) =>
          name && nameText(expression) === nameText(name) && this.symbolOf(expression) === this.symbolOf(name),
      )
      .flatMap((call) => this.valuesOf(call.arguments[at] ?? initializer, scope));
    return passed.length > 0 ? passed : [...this.valuesOf(initializer, scope), ...made(parameter, scope)];
  }

  private self(keyword: ts.Node, from: Scope): Values {
    const code = ts.findAncestor(keyword, (syntax) => isCode(syntax) && !ts.isArrowFunction(syntax));
    const scope = code ? this.scopes.holding((code as Closure["syntax"]).body, from) : this.scopes.outside;
    return scope.code ? scope.self : made(keyword, scope);
  }

  private accessed(access: Access, scope: Scope): Values {
    const objects = this.valuesOf(access.expression, scope);
    const isPlain = (value: Value): boolean =>
      value.is === "global" ||
      value.is === "argument" ||
      (value.is === "made" && ts.isObjectLiteralExpression(value.syntax));
    const members = this.memberOf(objects, keyOf(access));
    if (objects.length > 0 && objects.every(isPlain)) return members;
    // The types know a class's methods, and what a module exports.
    const symbol = ts.isPropertyAccessExpression(access) ? this.resolved(this.symbolOf(access)) : undefined;
    const declared = this.ofSymbol(symbol, scope);
    if (
      declared &&
      objects.some(
        (value) => value.is === "made" && (ts.isSourceFile(value.syntax) || ts.isModuleDeclaration(value.syntax)),
      )
    )
      return declared;
    const methods = declared?.filter(isClosure) ?? [];
    return methods.length > 0 ? methods : members;
  }

  private member(value: Value, key: string | undefined): Values {
    if (value.is === "argument") return key === undefined ? [] : [{ is: "required", key }];
    if (value.is === "global") return globalOf(`${value.path}.${key ?? "*"}`);
    if (value.is === "copy") return this.member(value.of, key);
    if (value.is === "required") return [value];
    const { syntax, scope } = value;
    const of = (inner: ts.Node): Values => this.valuesOf(inner, scope);
    const members: Value[] = [];
    if (ts.isArrayLiteralExpression(syntax)) {
      const picked = syntax.elements.some(ts.isSpreadElement) ? undefined : syntax.elements[Number(key)];
      for (const element of picked ? [picked] : syntax.elements)
        members.push(...(ts.isSpreadElement(element) ? this.memberOf(of(element.expression), undefined) : of(element)));
    }
    // A later property hides an earlier one.
    for (const property of ts.isObjectLiteralExpression(syntax) ? syntax.properties.toReversed() : []) {
      if (ts.isSpreadAssignment(property)) members.push(...this.memberOf(of(property.expression), key));
      else if (key === undefined || nameText(property.name) === key) {
        members.push(...this.declared(property, scope));
        if (key !== undefined) return members;
      }
    }
    // Whatever a lasting object holds lasts too.
    return members.length > 0 || scope.inTick || isCode(syntax) ? members : [value];
  }

  private returned(call: Call, scope: Scope): Values {
    const called = ts.isNewExpression(call) ? [] : this.calledBy(call, scope);
    if (called.length > 0) return called.flatMap((inner) => this.resultOf(inner));
    const [callee] = this.valuesOf(call.expression, scope);
    const path = callee?.is === "global" ? callee.path : undefined;
    const first = (): Values => this.valuesOf(call.arguments?.[0], scope);
    const { name, receiver } = methodOf(call) ?? {};
    const objects = this.valuesOf(receiver, scope);
    const builtin = builtinRequiredBy(call);
    if (builtin) return globalOf(builtin);
    if (path === "Object.freeze" || path === "Object.assign") return first();
    if (name === "bind") return objects;
    if (!scope.inTick) return made(call, scope);
    if (PICKS.has(name)) return this.memberOf(objects, undefined);
    if (VIEWS.has(name)) return objects;
    if (COPIES.has(name)) return copiesOf(objects);
    if (COPIERS.has(path) && call.arguments?.length === 1) return copiesOf(first());
    // `history` gives a function that gives the dimension's values.
    return callee?.is === "required" && !receiver ? [callee] : made(call, scope);
  }

  private resultOf(scope: Scope): Values {
    const code = scope.code as Closure["syntax"];
    if (this.calling.has(code)) return [];
    this.calling.add(code);
    try {
      return resultsOf(code).flatMap((result) => this.valuesOf(result, scope));
    } finally {
      this.calling.delete(code);
    }
  }
}

// What a function does besides computing its result, with all that it calls.
import { ts } from "ts-morph";
import { VISITS } from "../data-flow/built-ins.js";
import {
  type Call,
  type Code,
  isAccess,
  isCall,
  isCode,
  isVariable,
  methodOf,
  rootOf,
  walk,
  wrapped,
} from "../data-flow/syntax.js";
import { isClosure, type Tracer } from "../data-flow/tracer.js";
import type { Scope, Value } from "../data-flow/value.js";
import { isReal, isReassignment, type Write, writesOf } from "../data-flow/writes.js";
import { isIgnored } from "./ignore-comment.js";

export type DirectEffect =
  /** `name` is the function's, such as `Date.now()`. */
  | { readonly is: "clock" | "random"; readonly name: string }
  /** It writes to something that outlives the tick. */
  | { readonly is: "keeps"; readonly name: string; readonly variable: ts.Node | undefined }
  /** It reads a variable that outlives the tick, which is harmless unless something changes it. */
  | { readonly is: "reads"; readonly name: string; readonly variable: ts.Node; readonly key: string | undefined }
  /** It changes the value under a key of its argument. */
  | { readonly is: "changes"; readonly name: string };

/** `trail` leads from a call in the function to the guilty syntax, which is last. */
export type Effect = DirectEffect & { readonly trail: readonly ts.Node[] };

const CLOCKS = /^(Date\.now|performance\.now|process\.(hrtime(\.bigint)?|uptime)|os\.uptime|Temporal\.Now\.\w+)$/;
const RANDOM_SOURCES = /^(Math\.random|crypto\.(getRandomValues|random\w+|(subtle\.)?generateKey\w*))$/;

/** Calls are followed this deep. */
const MAX_CALLS = 40;

/** The shortest text that names what a write changes. */
function nameOf({ target }: Write): string {
  const { root, key } = rootOf(target);
  if (ts.isIdentifier(root)) return root.text;
  return root.kind === ts.SyntaxKind.ThisKeyword && key ? `this.${key}` : "an object";
}

export class Effects {
  private readonly known = new Map<Scope, readonly Effect[]>();
  private readonly open = new Set<Code>();

  constructor(private readonly tracer: Tracer) {}

  /** The effects of a call. The functions that it makes or names count as called, since they are handed on for that. */
  of(scope: Scope): readonly Effect[] {
    const code = scope.code as Code;
    const known = this.known.get(scope);
    if (known || this.open.has(code) || this.open.size === MAX_CALLS) return known ?? [];
    this.open.add(code);
    const effects = new Map<ts.Node | undefined, Effect[]>();
    const add = (effect: Effect): void => {
      const same = effects.get(effect.trail.at(-1)) ?? [];
      if (!same.some(({ is, name }) => is === effect.is && name === effect.name))
        effects.set(effect.trail.at(-1), [...same, effect]);
    };
    try {
      const defaults = code.parameters.filter((_, at) => !scope.given?.[at]);
      for (const part of [...defaults, code.body])
        walk(part, (syntax) => {
          for (const direct of this.directEffectsOf(syntax, scope))
            if (!isIgnored(syntax)) add({ ...direct, trail: [syntax] });
          for (const effect of this.entered(syntax, scope).flatMap((inner) => this.of(inner)))
            if (isCode(syntax)) add(effect);
            else if (!isIgnored(syntax)) add({ ...effect, trail: [syntax, ...effect.trail] });
          return !isCode(syntax);
        });
    } finally {
      this.open.delete(code);
    }
    this.known.set(scope, [...effects.values()].flat());
    return this.of(scope);
  }

  /** The calls that one piece of syntax makes, or allows. */
  private entered(syntax: ts.Node, scope: Scope): Scope[] {
    const { tracer } = this;
    if (isCall(syntax)) return tracer.calledBy(syntax, scope);
    if (!isCode(syntax) && !isMention(syntax)) return [];
    const whole = wrapped(syntax);
    const call = isCall(whole.parent) ? whole.parent : undefined;
    if (call?.expression === whole) return [];
    const { name, receiver } = (call?.arguments?.[0] === whole && methodOf(call)) || {};
    return tracer
      .valuesOf(syntax, scope)
      .filter(isClosure)
      .map((closure) => {
        if (ts.isAccessor(closure.syntax) && isAccess(syntax))
          return tracer.scopes.of(closure, true, [], tracer.valuesOf(syntax.expression, scope));
        const given = VISITS.has(name) ? [tracer.memberOf(tracer.valuesOf(receiver, scope), undefined)] : undefined;
        return tracer.scopes.of(closure, true, given);
      });
  }

  private directEffectsOf(syntax: ts.Node, scope: Scope): DirectEffect[] {
    const found = writesOf(syntax).flatMap((write) => this.written(write, scope));
    if (isCall(syntax) && this.isToday(syntax, scope))
      found.push({ is: "clock", name: ts.isNewExpression(syntax) ? "new Date()" : "Date()" });
    if (!isMention(syntax)) return found;
    const isHolder = isAccess(syntax.parent) && syntax.parent.expression === syntax;
    for (const value of isHolder ? [] : this.tracer.valuesOf(syntax, scope)) {
      const path = value.is === "global" ? value.path : "";
      if (CLOCKS.test(path) || RANDOM_SOURCES.test(path))
        found.push({ is: CLOCKS.test(path) ? "clock" : "random", name: `${path}()` });
    }
    const variable = this.lasting(syntax, scope);
    const name = ts.isPropertyAccessExpression(syntax) ? syntax.name : syntax;
    if (variable)
      found.push({
        is: "reads",
        name: name.getText(),
        variable,
        key: isHolder ? rootOf(syntax.parent).key : undefined,
      });
    return found;
  }

  /** `Date` gives the present unless it is constructed with a time. */
  private isToday(call: Call, scope: Scope): boolean {
    if (ts.isNewExpression(call) && call.arguments?.length) return false;
    return this.tracer.valuesOf(call.expression, scope).some((value) => value.is === "global" && value.path === "Date");
  }

  /** The declaration of the variable that `name` is, if that outlives the tick. */
  private lasting(name: ts.Node, scope: Scope): ts.Node | undefined {
    const { tracer } = this;
    // A member is a variable only if its object is a module.
    const isNamed =
      ts.isIdentifier(name) ||
      (ts.isPropertyAccessExpression(name) &&
        tracer.valuesOf(name.expression, scope).some((value) => value.is === "made" && ts.isSourceFile(value.syntax)));
    const declaration = isNamed ? tracer.declarationOf(name) : undefined;
    if (!declaration || declaration.getSourceFile().isDeclarationFile) return undefined;
    const isVariable =
      ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isBindingElement(declaration);
    return isVariable && !tracer.scopes.holding(declaration, scope).inTick ? declaration : undefined;
  }

  private written(write: Write, scope: Scope): DirectEffect[] {
    const { syntax, target } = write;
    const variable = this.lasting(rootOf(target).root, scope);
    const keeps: DirectEffect = { is: "keeps", name: nameOf(write), variable };
    if (isReassignment(write)) return variable ? [keeps] : [];
    const object = !ts.isCallExpression(syntax) && isAccess(target) ? target.expression : target;
    const effectOf = (value: Value): DirectEffect[] => {
      if (value.is === "required") return [{ is: "changes", name: value.key }];
      const isLasting =
        value.is === "made" ? !value.scope.inTick : value.is === "global" && !ts.isCallExpression(syntax);
      return isLasting ? [keeps] : [];
    };
    const found = this.tracer.valuesOf(object, scope).flatMap(effectOf);
    return found.length > 0 && isReal(write, this.tracer.checker) ? found : [];
  }
}

const isMention = (syntax: ts.Node): boolean => (ts.isIdentifier(syntax) ? isVariable(syntax) : isAccess(syntax));

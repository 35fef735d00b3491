// Gives calls that are alike one scope, so that a function is traced once for all of them.

import type { ts } from "ts-morph";
import { containerOf } from "./syntax.js";
import type { Closure, Scope, Value, Values } from "./value.js";

/** A function is told apart in this many scopes of one kind. It bounds the work, however calls multiply. */
const MAX_SCOPES = 64;

/** An expression is traced to this many values. */
const MAX_VALUES = 32;

export class Scopes {
  readonly outside: Scope = {
    code: undefined,
    parent: undefined,
    given: undefined,
    self: [],
    inTick: false,
    known: new Map(),
  };
  private readonly ids = new Map<object, number>();
  private readonly scopes = new Map<string, Scope>();
  private counts = new Map<ts.Node, number>();

  /** Starts the count of scopes again, so that one node's calls do not use up another's. */
  renew(): void {
    this.counts = new Map();
  }

  /** The scope of a call. */
  of({ syntax: code, scope: parent }: Closure, inTick: boolean, given?: readonly Values[], self: Values = []): Scope {
    const textOf = (values: Values): string => values.map((value) => this.textOf(value)).join("|");
    const key = `${this.idOf(code)} ${this.idOf(parent)} ${inTick} ${textOf(self)} ${given?.length} ${given?.map(textOf)}`;
    const known = this.scopes.get(key);
    if (known) return known;
    const count = this.counts.get(code) ?? 0;
    if (count >= MAX_SCOPES && (given || self.length > 0))
      return this.of({ is: "made", syntax: code, scope: parent }, inTick);
    this.counts.set(code, count + 1);
    const scope = { code, parent, given, self, inTick, known: new Map() };
    this.scopes.set(key, scope);
    return scope;
  }

  /** The scope that holds a declaration, as seen from `from`. */
  holding(declaration: ts.Node, from: Scope): Scope {
    const code = containerOf(declaration);
    let scope: Scope | undefined = from;
    while (code && scope && scope.code !== code) scope = scope.parent;
    return (code && scope) || this.outside;
  }

  distinct(values: Values): Values {
    if (values.length < 2) return values;
    return [...new Map(values.map((value) => [this.textOf(value), value])).values()].slice(0, MAX_VALUES);
  }

  private idOf(object: object): number {
    if (!this.ids.has(object)) this.ids.set(object, this.ids.size);
    return this.ids.get(object) as number;
  }

  private textOf(value: Value): string {
    if (value.is === "made") return `${this.idOf(value.syntax)}@${this.idOf(value.scope)}`;
    return value.is === "copy" ? `+${this.textOf(value.of)}` : JSON.stringify(value);
  }
}

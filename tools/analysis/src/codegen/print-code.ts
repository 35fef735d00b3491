// Writes values as source. Users' text enters generated code through `quote` alone.
import { printable } from "@sd-logic/show/text";

const LINE = 100;

/** A string literal on one line, with no control character. It is safe in a `//` comment too. */
export const quote = (text: string): string => printable(JSON.stringify(text));

/** A key in an object literal, where a plain `__proto__` would set the prototype. */
export const key = (name: string): string =>
  name === "__proto__" ? `[${quote(name)}]` : /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);

export const fitsLine = (code: string): boolean => code.length <= LINE && !code.includes("\n");

/** Items between brackets, each on a line of its own. */
export function block(open: string, items: readonly string[], close: string): string {
  const lines = items.map((item) => `  ${item.replaceAll("\n", "\n  ")},\n`);
  return items.length === 0 ? open + close : `${open}\n${lines.join("")}${close}`;
}

/** Items between brackets, on one line if they fit. */
function group(open: string, items: readonly string[], close: string, pad = ""): string {
  const flat = `${open}${pad}${items.join(", ")}${pad}${close}`;
  return items.length > 0 && fitsLine(flat) ? flat : block(open, items, close);
}

export const list = (items: readonly string[]): string => group("[", items, "]");

export const fields = (entries: readonly (readonly [string, string])[]): string =>
  group(
    "{",
    entries.map(([name, code]) => `${key(name)}: ${code}`),
    "}",
    " ",
  );

export const call = (name: string, ...args: string[]): string =>
  args.length === 1 ? `${name}(${args[0]})` : group(`${name}(`, args, ")");

/** Plain data as a literal. */
export function literal(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return list(value.map(literal));
  if (typeof value !== "object" || value === null) return String(value);
  return fields(Object.entries(value).map(([name, field]) => [name, literal(field)]));
}

/** `wanted`, or the first numbered form of it that is not `taken`, which it then joins. */
export function claim(taken: Set<string>, wanted: string, separator: string): string {
  let name = wanted;
  for (let n = 2; taken.has(name); n++) name = `${wanted}${separator}${n}`;
  taken.add(name);
  return name;
}

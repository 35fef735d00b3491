// Users' text, made fit to show.

/** Control characters, line breaks, direction overrides, and what XML cannot hold. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

const NAMED: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** `text` on one line, with each invisible character spelled as JavaScript would escape it. */
export const printable = (text: string): string =>
  text.replace(UNPRINTABLE, (char) => NAMED[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** `text`, cut with an ellipsis if it is longer than `length`. */
export const clip = (text: string, length: number): string =>
  text.length <= length ? text : `${text.slice(0, length - 1).replace(/\p{Cs}$/u, "")}…`;

/** `text` for the content or a quoted attribute of an XML or HTML element. */
export const escapeMarkup = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

export const withUnit = (name: string, unit: string | undefined): string => (unit ? `${name} (${unit})` : name);

/** A whole number with its thousands apart. */
export const count = (n: number): string => n.toLocaleString("en-US");

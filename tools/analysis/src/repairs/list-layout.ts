// Takes a bracketed list apart into its entries, their comments, and the gaps between them.
import { ts } from "ts-morph";
import type { Span } from "./edit.js";

export type List =
  ts.ArrayLiteralExpression | ts.TupleTypeNode | ts.NamedImports | ts.ObjectBindingPattern | ts.ObjectLiteralExpression;

export const elementsOfList = (list: List): ts.NodeArray<ts.Node> =>
  "elements" in list ? list.elements : list.properties;

export interface Entry {
  /** The element, with the comments directly before it, and those between it and its comma. */
  readonly body: Span;
  /** The comments that end its line, with the space before them. */
  readonly tail: string;
  /** Whether a comment before it ends a line, so that it must begin one. */
  readonly hasHeading: boolean;
}

/** What follows an entry. It is in two parts, since the entry's tail goes between them. */
export interface Gap {
  readonly comma: string;
  /** White space, and comments that belong to no entry. */
  readonly space: string;
}

export interface Layout {
  /** All between the brackets. */
  readonly inside: Span;
  readonly opening: string;
  readonly entries: readonly Entry[];
  /** One for each entry. The last leads to the closing bracket. */
  readonly gaps: readonly Gap[];
}

const TOKEN = /\/\/[^\r\n\u2028\u2029]*|\/\*[\s\S]*?\*\/|\r\n|[^\S\r\n]+|[\s\S]/g;

const isBreak = (token: string): boolean => token === "\n" || token === "\r\n" || token === "\r";
const isComment = (token: string): boolean => token.startsWith("/");

/** Where the tokens that belong to the next element begin: its comments, up to a blank line. */
function leadStart(tokens: readonly string[]): number {
  const firstBreak = tokens.findIndex(isBreak);
  let start = tokens.length;
  let breaks = 0;
  for (let at = tokens.length - 1; at > firstBreak && tokens[at] !== "," && breaks < 2; at--) {
    const token = tokens[at] as string;
    if (isBreak(token)) breaks++;
    else if (isComment(token)) [start, breaks] = [at, 0];
  }
  return start;
}

/** Splits the tokens after an element into the comments that hug it, its tail and the gap. */
function splitAfter(tokens: readonly string[]): { hugging: string; tail: string; gap: Gap } {
  const firstBreak = tokens.findIndex(isBreak);
  const line = firstBreak < 0 ? tokens : tokens.slice(0, firstBreak);
  const comma = line.indexOf(",");
  const huggable = comma >= 0 ? line.slice(0, comma) : firstBreak < 0 ? line : [];
  const hugEnd = huggable.findLastIndex(isComment) + 1;
  const tailStart = Math.max(hugEnd, comma + 1);
  const tailEnd = Math.max(tailStart, line.findLastIndex(isComment) + 1);
  const text = (start: number, end?: number): string => tokens.slice(start, end).join("");
  return {
    hugging: text(0, hugEnd),
    tail: text(tailStart, tailEnd),
    gap: { comma: text(hugEnd, tailStart), space: text(tailEnd) },
  };
}

/** Whether a list is whole: closed, with no hole and no missing comma. Only such a list may be rewritten. */
export function isWhole(list: List): boolean {
  const { text } = list.getSourceFile();
  const elements: readonly ts.Node[] = elementsOfList(list);
  const commasBefore = (element: ts.Node, i: number): boolean =>
    i === 0 || text.slice(elements[i - 1]?.end, element.pos).endsWith(",");
  const closer = list.getLastToken()?.kind;
  return (
    (closer === ts.SyntaxKind.CloseBracketToken || closer === ts.SyntaxKind.CloseBraceToken) &&
    list.end > elementsOfList(list).end &&
    elements.every((element, i) => element.getWidth() > 0 && commasBefore(element, i))
  );
}

export function layoutOf(list: List): Layout {
  const { text } = list.getSourceFile();
  const elements: readonly ts.Node[] = elementsOfList(list);
  const inside = { start: list.getStart() + 1, end: list.end - 1 };
  // One stretch before each element, and one after the last.
  const stretches = [...elements, undefined].map((next, i) => {
    const tokens = text.slice(elements[i - 1]?.end ?? inside.start, next?.getStart() ?? inside.end).match(TOKEN) ?? [];
    const cut = next ? leadStart(tokens) : tokens.length;
    return { rest: tokens.slice(0, cut), lead: tokens.slice(cut) };
  });
  const parts = elements.map((element, i) => {
    const lead = stretches[i]?.lead ?? [];
    const { hugging, tail, gap } = splitAfter(stretches[i + 1]?.rest ?? []);
    const body = { start: element.getStart() - lead.join("").length, end: element.end + hugging.length };
    return { entry: { body, tail, hasHeading: lead.some(isBreak) }, gap };
  });
  return {
    inside,
    opening: stretches[0]?.rest.join("") ?? "",
    entries: parts.map(({ entry }) => entry),
    gaps: parts.map(({ gap }) => gap),
  };
}

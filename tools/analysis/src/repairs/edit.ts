// Changes to a file's text, and how they are applied.
/** A stretch of a file's text, in UTF-16 code units, not counting a byte-order mark. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Puts `text` in the place of a span. */
export interface Edit extends Span {
  readonly file: string;
  readonly text: string;
}

export const insertion = (file: string, at: number, text: string): Edit => ({ file, start: at, end: at, text });

export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** The text `within` a span, after those of the edits that lie in it. Edits may not overlap. */
export function applyEdits(
  text: string,
  edits: readonly Edit[],
  within: Span = { start: 0, end: text.length },
): string {
  let result = "";
  let at = within.start;
  for (const edit of edits.filter((edit) => contains(within, edit)).sort((a, b) => a.start - b.start)) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at, within.end);
}

/** Whether an offset falls inside a line end or a character, where no editor can put a position. */
const splits = (text: string, at: number): boolean =>
  (text[at - 1] === "\r" && text[at] === "\n") || (text.codePointAt(at - 1) ?? 0) > 0xffff;

/** The same edit, less the text at either end that it would leave as it is. */
export function narrowed(source: string, edit: Edit): Edit {
  const old = source.slice(edit.start, edit.end);
  const shared = Math.min(old.length, edit.text.length);
  let head = 0;
  while (head < shared && old[head] === edit.text[head]) head++;
  if (splits(old, head)) head--;
  let tail = 0;
  while (tail < shared - head && old.at(-1 - tail) === edit.text.at(-1 - tail)) tail++;
  if (splits(old, old.length - tail)) tail--;
  const text = edit.text.slice(head, edit.text.length - tail);
  return { file: edit.file, start: edit.start + head, end: edit.end - tail, text };
}

/** The line end in use at an offset. */
export const lineEndAt = (text: string, at: number): string =>
  (/\r\n|\n|\r/.exec(text.slice(at)) ?? /\r\n|\n|\r/.exec(text))?.[0] ?? "\n";

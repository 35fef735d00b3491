import { escapeMarkup } from "@sd-logic/show/text";

/** HTML that may be written as it is. */
export class Markup {
  constructor(readonly source: string) {}
}

type Content = string | number | Markup | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  return typeof content === "object" ? content.map(sourceOf).join("") : escapeMarkup(String(content));
}

/** A template in which all that is not `Markup` is escaped. */
export const html = (strings: TemplateStringsArray, ...contents: Content[]): Markup =>
  new Markup(String.raw({ raw: strings }, ...contents.map(sourceOf)));

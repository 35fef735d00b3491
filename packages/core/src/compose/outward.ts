import type { Past } from "../dimension/past.js";
import type { MarkIn } from "../dimension/refused-mark.js";
import type { AnyRead } from "../dimension/requirement.js";

/** A read as the outside sees it. Of the dimensions `Own`, estimated within, only the history that it needs shows. */
export type Outward<Read extends AnyRead, Own> = Read extends unknown
  ? Read["~sd"]["name"] extends Own
    ? Read extends { "~ago": infer Ago extends number }
      ? Past<Read["~sd"], Ago, "History">
      : MarkIn<Read>
    : Read
  : never;

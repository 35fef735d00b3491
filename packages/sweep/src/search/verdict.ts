// The last sentence of a search.
import { count } from "@sd-logic/show/text";
import type { SearchResult } from "./options.js";

/** How a search ended, for the terminal and the page. */
export function searchVerdict({ runs, stopped, failure, best: [best] }: SearchResult, tunes: boolean): string {
  const spent = `${count(runs)} ${runs === 1 ? "run" : "runs"}`;
  if (failure) return `Found a failure in ${spent}.`;
  if (!tunes)
    return `${stopped ? "Stopped with" : "Found"} no failure in ${spent}, which does not prove that there is none.`;
  return `${stopped ? "Stopped after" : "Tuned in"} ${spent}${best?.failed ? ", but every setting failed on some seed" : ""}.`;
}

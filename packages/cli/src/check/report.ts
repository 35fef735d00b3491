// A problem as plain data. This is the format of `check --json`.
import { relative } from "node:path";
import { type Problem, repairsOf, type Site } from "@sd-logic/analysis/check";

/** Lines and columns count from 1, as tsc's do. The end is just past the last character. */
export interface Place {
  /** Relative to the working folder. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Report extends Place {
  /** An error has none. */
  readonly severity?: "warning";
  readonly code: string;
  readonly node: string | undefined;
  readonly sd: string | undefined;
  readonly message: string;
  readonly related: readonly (Place & { readonly message: string })[];
  readonly repairs: readonly { readonly title: string; readonly automatic: boolean }[];
}

export function placeOf({ file, start, end }: Site): Place {
  const from = file.compilerNode.getLineAndCharacterOfPosition(start);
  const to = file.compilerNode.getLineAndCharacterOfPosition(end);
  return {
    file: relative(process.cwd(), file.getFilePath()),
    line: from.line + 1,
    column: from.character + 1,
    endLine: to.line + 1,
    endColumn: to.character + 1,
  };
}

export const placeText = ({ file, line, column }: Place): string => `${file}(${line},${column})`;

export function reportOf(problem: Problem): Report {
  const { severity, code, node, sd, message } = problem;
  return {
    ...(severity && { severity }),
    code,
    node,
    sd,
    message,
    ...placeOf(problem.site),
    related: problem.related.map(({ site, message }) => ({ message, ...placeOf(site) })),
    repairs: repairsOf(problem).map(({ title, automatic }) => ({ title, automatic })),
  };
}

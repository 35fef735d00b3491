// The `guards` of a generated module: for each dimension, a function that checks a value against its type.
import { ts } from "ts-morph";
import type { Exports } from "../declarations/exports.js";
import { compareText, hasFlag } from "../declarations/types.js";
import type { EstimateInfo } from "../declarations/wiring.js";
import type { Gap } from "./guard-source.js";
import { block, call, key, quote } from "./print-code.js";
import { ShapeWriter } from "./shape-writer.js";

export interface Guards {
  /** The declaration of `guards`, after the constants that it needs. */
  readonly code: string;
  /** What the guards cannot check, by dimension. */
  readonly gaps: readonly (Gap & { readonly sd: string })[];
}

function typesByName(uses: readonly EstimateInfo[]): Map<string, ts.Type[]> {
  const types = new Map<string, Set<ts.Type>>();
  for (const { sd, type } of uses) types.set(sd, (types.get(sd) ?? new Set()).add(type));
  return new Map(Array.from(types, ([sd, set]) => [sd, [...set]]));
}

/** For each dimension, the types that it is declared or estimated with. Failing any but `any`, those it is read as. */
function guardedTypes({ nodes, dimensions }: Exports): [string, ts.Type[]][] {
  const declared = dimensions.map(({ name, type }) => ({ sd: name, type }));
  const written = [...declared, ...nodes.flatMap((node) => node.estimates)];
  const read = nodes.flatMap((node) => node.reads);
  const isTelling = ({ type }: EstimateInfo): boolean => !hasFlag(type, ts.TypeFlags.Any);
  const fromWorstToBest = [read, written, read.filter(isTelling), written.filter(isTelling)];
  return [...new Map(fromWorstToBest.flatMap((uses) => [...typesByName(uses)]))].sort(([a], [b]) => compareText(a, b));
}

export function guardsOf(exports: Exports): Guards {
  const writer = new ShapeWriter(exports.file);
  const guards = guardedTypes(exports).map(([sd, types]) => ({ sd, ...writer.write(sd, types) }));
  const entries = guards.map(({ sd, code, gaps }) => {
    const notes = gaps.map(({ path, reason }) => `// Not checked in full: ${quote(`${sd}${path}: ${reason}`)}\n`);
    return `${notes.join("")}${key(sd)}: ${call("guard", quote(sd), code)}`;
  });
  const names = guards.map(({ sd }) => `\n  | ${quote(sd)}`).join("") || " never";
  const declaration = `/** For each dimension, a function that says what is wrong with a value. Give them to a model as its option \`guards\`. */
export const guards: Readonly<Record<Dimension, (value: unknown) => string | undefined>> = ${block("{", entries, "}")};`;
  return {
    code: [...writer.constants, `type Dimension =${names};`, declaration].join("\n\n"),
    gaps: guards.flatMap(({ sd, gaps }) => gaps.map((gap) => ({ sd, ...gap }))),
  };
}

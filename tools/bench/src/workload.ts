// The standard workload as source text, so that each node is a function of its own, as a user's would be:
// d[i] = 0.5 * (d[i] a tick ago) + 0.25 * d[i-1] + 0.125 * d[i>>1] + 1, where d[0] has only its first and last terms.

/** What a chain computes, whoever runs it. */
export interface Chain {
  readonly nodes: number;
  /** Whether each value is `{ x, y }`, rather than a number. `y` follows the same rule, less 1 instead of plus 1. */
  readonly objects?: boolean;
  /** Leaves out the term in `d[i>>1]`. */
  readonly short?: boolean;
  /** How many ticks back each node reads its own dimension. 1 by default. */
  readonly depth?: number;
}

export interface ChainOptions extends Chain {
  /** Lists the last two nodes in the wrong order, which is `Premature_sd_req`. */
  readonly swapped?: boolean;
  /** Returns each result through a variable and a conditional. */
  readonly indirect?: boolean;
  /** Returns one of two objects, by turns. */
  readonly branching?: boolean;
  readonly safety?: "safe" | "warnings" | "unsafe" | "strict";
}

export const indexes = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** The other nodes that node `i` reads this tick. */
export const inputsOf = ({ short }: Chain, i: number): number[] =>
  i === 0 ? [] : [...new Set([i - 1, short ? i - 1 : i >> 1])];

/** Node `i`'s new value as an expression. `read` gives the expression for an input, or for its own past if given `i`. */
export function formula({ objects, short }: Chain, i: number, read: (j: number) => string = (j) => `d${j}`): string {
  const terms = [`0.5 * ${read(i)}`];
  if (i > 0) terms.push(`0.25 * ${read(i - 1)}`);
  if (i > 0 && !short) terms.push(`0.125 * ${read(i >> 1)}`);
  const sum = (field: string): string => terms.map((term) => term + field).join(" + ");
  return objects ? `{ x: ${sum(".x")} + 1, y: ${sum(".y")} - 1 }` : `${sum("")} + 1`;
}

/** The value that a dimension has before the first tick, as an expression. */
export const zeroOf = ({ objects }: Chain): string => (objects ? "{ x: 0, y: 0 }" : "0");

const POINT = "export interface Point {\n  readonly x: number;\n  readonly y: number;\n}\n";

const parametersOf = (chain: Chain, i: number): string => [i, ...inputsOf(chain, i)].map((j) => `d${j}`).join(", ");

function nodeSource(chain: ChainOptions, i: number): string {
  const requires = [`d${i}.past(${chain.depth ?? 1}, V(${zeroOf(chain)}))`, ...inputsOf(chain, i).map((j) => `d${j}`)];
  const result = `{ d${i}: ${formula(chain, i)} }`;
  const indirect = `{
    const result = ${result};
    if (result.d${i} > 1e9) result.d${i} = 0;
    return result;
  }`;
  const parameters = parametersOf(chain, i);
  const logic = chain.branching
    ? `({ ${parameters}, clock }) => (clock.tick % 2 === 0 ? ${result} : ${result})`
    : `({ ${parameters} }) => ${chain.indirect ? indirect : `(${result})`}`;
  return `export const d${i} = sd("d${i}", ${chain.objects ? "typed<Point>()" : "Number"});
export const n${i} = node({
  name: "n${i}",
  requires: [${requires.join(", ")}${chain.branching ? ", clock" : ""}],
  estimates: [d${i}],
  logic: ${logic},
});
`;
}

/** The names of the nodes, as their model lists them. */
function listOf({ nodes, swapped }: ChainOptions): string[] {
  const list = indexes(nodes).map((i) => `n${i}`);
  if (swapped) list.push(...list.splice(-2).reverse());
  return list;
}

/** A TypeScript module that exports the dimensions `d0`…, the nodes `n0`… and, by default, their model. */
export function chainSource(options: ChainOptions): string {
  const { nodes, objects, safety } = options;
  const list = listOf(options);
  return [
    `import { ${options.branching ? "clock, " : ""}model, node, sd, ${objects ? "typed, " : ""}V } from "sd-logic";\n`,
    ...(objects ? [POINT] : []),
    ...indexes(nodes).map((i) => nodeSource(options, i)),
    `export default model([\n${list.map((name) => `  ${name},\n`).join("")}]${safety ? `, { safety: "${safety}" }` : ""});\n`,
  ].join("\n");
}

/** The same chain in files of `size` nodes. The last file has the model. */
export function splitSources(chain: ChainOptions, size: number): string[] {
  const parts = indexes(Math.ceil(chain.nodes / size)).map((part) =>
    indexes(chain.nodes).slice(part * size, (part + 1) * size),
  );
  const files = parts.map((own, part) => {
    const outside = new Set(own.flatMap((i) => inputsOf(chain, i)).filter((j) => j < part * size));
    const imports = Array.from(outside, (j) => `import { d${j} } from "./part${Math.floor(j / size)}.js";\n`);
    return `import { node, sd, V } from "sd-logic";\n${imports.join("")}${own.map((i) => nodeSource(chain, i)).join("\n")}`;
  });
  const imports = parts.map((own, part) => `import { ${own.map((i) => `n${i}`)} } from "./part${part}.js";\n`);
  const list = listOf(chain);
  return [...files, `import { model } from "sd-logic";\n${imports.join("")}export default model([${list}]);\n`];
}

/** The chain's nodes under a `node` that only types `logic`, and with no model: the least that this way of writing can cost. */
export const uncheckedSource = (chain: Chain): string => `import { sd, V } from "sd-logic";
type Entries = readonly { key: string; "~value": unknown }[];
type Values<L extends Entries> = { [E in L[number] as E["key"]]: E["~value"] };
declare function node<const R extends Entries, const E extends Entries>(
  spec: { name: string; requires: R; estimates: E; logic: (values: Values<R>) => Values<E> },
): unknown;
${indexes(chain.nodes)
  .map((i) => nodeSource(chain, i))
  .join("\n")}`;

/** The same logic as plain, annotated TypeScript functions: what the compiler's times are compared with. */
export function plainSource(chain: Chain): string {
  const all = indexes(chain.nodes);
  const fields = all.map((i) => `  d${i}: ${chain.objects ? "Point" : "number"};\n`).join("");
  const functionOf = (i: number): string =>
    `export const n${i} = ({ ${parametersOf(chain, i)} }: State) => ({ d${i}: ${formula(chain, i)} });\n`;
  return [
    ...(chain.objects ? [POINT] : []),
    `export interface State {\n${fields}}\n`,
    ...all.map(functionOf),
    `export default function tick(state: State): void {\n${all.map((i) => `  state.d${i} = n${i}(state).d${i};\n`).join("")}}\n`,
  ].join("\n");
}

// The chain with no library.
import type { Contestant } from "../race.js";
import { type Chain, formula, indexes, zeroOf } from "../workload.js";

const handWritten = (name: string, state: string, tick: string, values = "[...d]"): Contestant => ({
  name,
  source: `${state}
function tick() {
${tick}
}
export default { run(ticks) { for (let i = 0; i < ticks; i++) tick(); }, values: () => ${values} };`,
});

const arrayOf = (chain: Chain): string =>
  chain.objects
    ? `const d = Array.from({ length: ${chain.nodes} }, () => (${zeroOf(chain)}));`
    : `const d = new Float64Array(${chain.nodes});`;

/** One statement for each node, in place on one array. */
export function writtenOut(chain: Chain): Contestant {
  const statements = indexes(chain.nodes).map((i) => `d[${i}] = ${formula(chain, i, (j) => `d[${j}]`)};`);
  return handWritten("By hand", arrayOf(chain), statements.join("\n"));
}

/** The same for objects, each of which it freezes. */
export function freezing(chain: Chain): Contestant {
  const statements = indexes(chain.nodes).map(
    (i) => `d[${i}] = Object.freeze(${formula(chain, i, (j) => `d[${j}]`)});`,
  );
  return handWritten("By hand, frozen", arrayOf(chain), statements.join("\n"));
}

/** A loop that carries each value to the next node in a variable, which spares it a trip through memory. */
export const tunedLoop = (chain: Chain): Contestant =>
  handWritten(
    "By hand, tuned",
    arrayOf(chain),
    `let last = (d[0] = 0.5 * d[0] + 1);
for (let i = 1; i < ${chain.nodes}; i++) last = d[i] = 0.5 * d[i] + 0.25 * last + 0.125 * d[i >> 1] + 1;`,
  );

/** For a deep history: a ring of `depth` rows, whose oldest row is overwritten in place. */
export const ringOfRows = ({ nodes, depth = 1 }: Chain): Contestant =>
  handWritten(
    "By hand",
    `const d = new Float64Array(${nodes * depth}); let row = 0;`,
    `const at = (row = (row + ${nodes}) % d.length);
d[at] = 0.5 * d[at] + 1;
for (let i = 1; i < ${nodes}; i++) d[at + i] = 0.5 * d[at + i] + 0.25 * d[at + i - 1] + 0.125 * d[at + (i >> 1)] + 1;`,
    `[...d.subarray(row, row + ${nodes})]`,
  );

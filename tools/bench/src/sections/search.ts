// How many runs `search` takes to break models of several kinds, beside a sweep of random seeds.
import { pathToFileURL } from "node:url";
import type * as Library from "@sd-logic/sweep";
import { type Project, ROOT } from "../project.js";
import { quantile, table, whole } from "../report.js";

const [TRIALS, BUDGET] = [10, 1500];

/** A file of the search folder, one of its models, the length of a run, and what the model is. */
const PROBLEMS: readonly (readonly [file: string, model: string, ticks: number, what: string])[] = [
  ...["cc1", "cc2", "cc3", "cc4", "cc5"].map((name) => ["cars", name, 1001, `Chasing cars, ${name}`] as const),
  ["cars", "ccx", 501, "Chasing cars, ccx"],
  ["chains", "keypadLock", 400, "A chain of 20 states, each left by one key of 6"],
  ["chains", "dialLock", 400, "A chain of 10 states, each left by a twelfth of a range"],
  ["chains", "counterLock", 400, "The chain of 20, as a counter in one node"],
  ["targets", "ball", 10, "A ball of radius 1% in four ranges"],
  ["targets", "box", 10, "A box of side 3% in four ranges"],
  ["targets", "decoy", 10, "A ball of radius 3%, where most slopes lead away"],
  ["targets", "cart", 200, "A cart at one place with one speed"],
  ["races", "sameTick", 2000, "Two events on one tick"],
  ["races", "timer", 2000, "An event on the tick that ends a timer"],
];

/** How many trials found the failure, and their mean number of runs. */
function cellsOf(trials: readonly (number | undefined)[]): string[] {
  const found = trials.filter((runs) => runs !== undefined);
  return [`${found.length}`, found.length > 0 ? whole(found.reduce((a, b) => a + b) / found.length) : ""];
}

const loadLibrary = (): Promise<typeof Library> => import(pathToFileURL(`${ROOT}dist/sweep.js`).href);

export async function search(project: Project): Promise<void> {
  const library = await loadLibrary();
  const rows: string[][] = [];
  for (const [name, model, ticks, what] of PROBLEMS) {
    const common = { file: project.module(`export * from "./search/${name}.js";`), model, ticks, threads: 1 };
    const [searched, swept]: [(number | undefined)[], (number | undefined)[]] = [[], []];
    for (let seed = 1; seed <= TRIALS; seed++) {
      const { failure, runs } = await library.search({ ...common, seed, budget: BUDGET });
      searched.push(failure && runs);
      const from = seed * BUDGET;
      const failed = new AbortController();
      let first: number | undefined;
      await library.sweep({
        ...common,
        seeds: { from, to: from + BUDGET - 1 },
        signal: failed.signal,
        onRow({ seed, error }) {
          if (error === undefined) return;
          first ??= Number(seed) - from + 1;
          failed.abort();
        },
      });
      swept.push(first);
    }
    rows.push([what, ...cellsOf(searched), ...cellsOf(swept)]);
  }
  table(
    `Finding a failure, in ${TRIALS} trials of ${whole(BUDGET)} runs`,
    ["Model", "`search` found", "Mean runs", "Random seeds found", "Mean runs"],
    rows,
  );
}

const GAINS = { kp: 40, kd: 20, ki: 20 };

export async function tuning(project: Project): Promise<void> {
  const library = await loadLibrary();
  const file = project.module('export { default } from "./search/servo.js";');
  const common = { file, ticks: 300, seeds: { from: 1, to: 4 }, minimize: "cost", threads: 1 };
  const paramsBy = <T>(valuesOf: (top: number) => T): Record<string, T> =>
    Object.fromEntries(Object.entries(GAINS).map(([name, top]) => [name, valuesOf(top)]));
  const scoreOf = ({ best }: Pick<Library.SweepResult, "best">): number => best[0]?.score ?? Number.NaN;
  const tuned: Library.SearchResult[] = [];
  for (let seed = 1; seed <= TRIALS; seed++)
    tuned.push(await library.search({ ...common, seed, params: paramsBy((to) => ({ from: 0, to })) }));
  const rows = Object.entries({ median: 0.5, worst: 1 }).map(([name, share]) => [
    `\`search\`, the ${name} of ${TRIALS} trials`,
    whole(Math.max(...tuned.map(({ runs }) => runs))),
    quantile(tuned.map(scoreOf), share).toFixed(4),
  ]);
  for (const size of [4, 10, 20]) {
    const params = paramsBy((top) => Array.from({ length: size }, (_, i) => (top * (i + 0.5)) / size));
    const swept = await library.sweep({ ...common, params });
    rows.push([`A grid of ${size} values of each`, whole(swept.cases), scoreOf(swept).toFixed(4)]);
  }
  table("Tuning three gains on four seeds", ["How", "Runs", "Least cost"], rows);
}

// The laws of logs, replays and `why`, on generated models.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { declarationOf, engineOf } from "@sd-logic/core/internal";
import { openLog, Replay } from "@sd-logic/log/internal";
import { why, whyLines } from "@sd-logic/show/why/why";
import { recordTo } from "sd-logic/log";
import { expect, test } from "vitest";
import { folder } from "../support/project.js";
import { drawsOf } from "./generator/draws.js";
import { generated, PERIOD_MS } from "./generator/model.js";
import { expectRows, holds, rowOf, rowsOf, TICKS } from "./support.js";

const COUNT = 8;

/** Runs the example into a folder of its own, and gives the paths of the logs there. */
async function recorded(example, options = {}, running = {}) {
  const dir = folder();
  const record = recordTo(join(dir, "run.mcap"), { compress: false, ...options });
  const rows = await rowsOf(example, example.model().start({ seed: example.seed }), { record, ...running });
  return { rows, paths: readdirSync(dir).map((name) => join(dir, name)) };
}

async function replayed({ model, world }, path, options = {}) {
  const [rows, warnings] = [[], []];
  function onStart(machine) {
    const engine = engineOf(machine);
    engine.observers = [...engine.observers, { ticked: () => rows.push(rowOf(machine)), failed() {} }];
  }
  const log = await openLog(path);
  world.isLive = false;
  try {
    const session = await Replay.open(model(), log, { ...options, onStart, onWarning: (text) => warnings.push(text) });
    await session.run();
    return { rows, warnings, from: session.from };
  } finally {
    world.isLive = true;
    await log.close();
  }
}

test("a log replays from any tick, and so does each file of one that rolled over", () =>
  holds(COUNT, generated, async (example) => {
    const draws = drawsOf(example.seed);
    const { steps, columns } = engineOf(example.model().start()).plan;
    const isComputed = ({ sd, writers }) =>
      !declarationOf(sd).internal && writers.every((i) => steps[i].role !== "input");
    const omit = [...columns.values()].flatMap((it) =>
      example.seed % 2 && isComputed(it) && draws.oneIn(3) ? it.sd.name : [],
    );
    const { rows, paths } = await recorded(example, { omit, maxMs: (TICKS / 3) * PERIOD_MS });
    expect(paths).toHaveLength(3);
    for (const [i, path] of paths.entries()) {
      const part = () => ({ from: (i * TICKS) / 3 + draws.below(TICKS / 3) });
      for (const options of [{}, part(), { ...part(), runTasks: true }]) {
        const { from, ...again } = await replayed(example, path, options);
        expectRows(again.rows, rows.slice(from, ((i + 1) * TICKS) / 3), JSON.stringify({ omit, ...options }), from);
        expect(again.warnings).toEqual([]);
      }
    }
  }));

// What ticks leave out, such as a paused state or a rule's window, is saved only every few hundred.
test("a long log replays from late ticks", () =>
  holds(COUNT / 2, generated, async (example) => {
    const { rows, paths } = await recorded(example, {}, { to: 300 });
    for (const from of [256, 257 + (example.seed % 40)]) {
      const again = await replayed(example, paths[0], { from, runTasks: example.seed % 2 === 0 });
      expectRows(again.rows, rows.slice(from), `from ${from}`, from);
      expect(again.warnings).toEqual([]);
    }
  }));

test("a replay that follows another engine's rounding gives the log's values", () =>
  holds(COUNT, generated, async (example) => {
    const { rows, paths } = await recorded(example);
    example.world.rounding = 1 - Number.EPSILON;
    const again = await replayed(example, paths[0], { follow: true });
    expectRows(again.rows, rows, "following");
    expect(again.warnings).toEqual([]);
  }));

test("a replay with other parameters gives what a real run does, or says that it cannot", () =>
  holds(COUNT, generated, async (example) => {
    const { paths } = await recorded(example, {}, { tuned: false });
    const machine = example.model().start({ seed: example.seed });
    const own = engineOf(machine).plan.columns;
    const params = Object.fromEntries(
      Object.entries({ gain: 2, waitMs: 40, tries: 3 }).filter(([name]) => own.has(name)),
    );
    const real = await rowsOf(example, example.model().start({ seed: example.seed, params }), { tuned: false });
    for (const runTasks of [false, true]) {
      const ours = await replayed(example, paths[0], { params, runTasks, compare: false }).catch((error) => {
        if (!/^Invalid_log: .* which the input \S*(input|vary)\d+ must give/.test(error.message)) throw error;
      });
      const doubts = ours?.warnings.filter((warning) => !runTasks || warning.includes("the input"));
      if (doubts?.length === 0) expectRows(ours.rows, real, `with runTasks ${runTasks}`);
    }
  }));

async function explainable(example) {
  const { rows, paths } = await recorded(example);
  const log = await openLog(paths[0]);
  const values = [];
  for await (const entry of log.ticks()) values.push(entry.values);
  await log.close();
  return { rows, values, tree: (sd, tick) => why(log.header, (at) => values[at], sd, tick, 8) };
}

const linesOf = (tree) => tree.reads.flatMap((read) => [read, ...linesOf(read)]);

const lastName = (name) => name.split("/").at(-1);

// One value is changed. Wherever another dimension then first differs, `why` must name a cause that differs too.
test("why names every value that decided the one asked about", () =>
  holds(
    COUNT,
    (seed) => generated(seed, { without: ["fullRsh"] }),
    async (example) => {
      const draws = drawsOf(example.seed);
      const one = await explainable(example);
      for (let left = 3; left > 0; left--) {
        const tick = draws.below(TICKS - 8);
        const changed = {
          sd: draws.pick(
            Object.keys(one.rows[tick])
              .map(lastName)
              .filter((name) => example.kindOf({ name })),
          ),
          tick,
        };
        example.world.changed = changed;
        const other = await explainable(example);
        const differs = (sd, at) => one.rows[at]?.[sd] !== other.rows[at]?.[sd];
        for (const sd of new Set([...one.rows, ...other.rows].flatMap(Object.keys))) {
          const at = one.rows.findIndex((_, at) => differs(sd, at));
          if (at < 0 || lastName(sd) === changed.sd) continue;
          const trees = await Promise.all([one, other].map((run) => run.tree(sd, at)));
          const tells = (tree) =>
            linesOf(tree).some(({ name, tick }) => differs(name, tick) && (name !== sd || tick !== at));
          // On the tick of the change, both runs have the same past, and so the same values decide in both.
          // The tree of a member that is there takes that as given.
          const isInBoth = !sd.includes("[") || [one, other].every(({ rows }) => sd in rows[at]);
          if (at === tick && isInBoth ? trees.every(tells) : trees.some(tells)) continue;
          throw new Error(
            `${JSON.stringify(changed)} changes ${sd}@${at}, but why has:\n${trees.flatMap(whyLines).join("\n")}`,
          );
        }
      }
    },
  ));

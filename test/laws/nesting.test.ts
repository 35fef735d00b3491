// A part does what it does alone, wherever it runs: each entry starts it afresh, a pause changes nothing, and so on.
import { clock, forEach, instances, lang, node, retry, sd, sequence, states, subsystem, typed, V } from "sd-logic";
import { test } from "vitest";
import { generated } from "./generator/model.js";
import { hashOf } from "./generator/values.js";
import { expectRows, holds, rowsOf, TICKS } from "./support.js";

const COUNT = 12;

/** In place of the sensor: values that follow from how many times it has run. */
function counter({ sensed, sample, make }) {
  const count = sd("count", Number);
  const logic = ({ count }) => ({
    count: count + 1,
    ...Object.fromEntries(sensed.map((one, i) => [one.name, sample(one, hashOf(count, i))])),
  });
  return make(node, { name: "counter", requires: [count.past(1, V(0))], estimates: [count, ...sensed], logic });
}

/** A model that knows nothing of the time outside it, and so nothing of where it runs. */
const closed =
  (...more) =>
  (seed) =>
    generated(seed, {
      first: counter,
      without: ["clock", "random", "fullRsh", "input", "vary", "particleFilter", ...more],
    });

const bodyOf = ({ nodes }) => subsystem({ name: "part", nodes });
const sometimes = (salt, odds) =>
  lang({ requires: [clock], logic: ({ clock }) => hashOf(salt, clock.tick) % odds === 0 });
const run = (example, ...nodes) => rowsOf(example, example.model({}, nodes).start(), { tuned: false });

/** A row less the dimensions of the behaviours around the part. A member's name loses the path of its `instances`. */
const ownOf = (row) =>
  Object.fromEntries(
    Object.entries(row).flatMap(([name, value]) =>
      name.startsWith("around") && !name.includes("[") ? [] : [[name.replace(/^.*\[/, ""), value]],
    ),
  );

/** Checks each tick on which the part ran within `around`. `isFresh` tells from two rows whether it starts anew. */
async function expectAsAlone(example, around, isFresh) {
  const alone = (await run(example, bodyOf(example))).map(ownOf);
  const rows = await run(example, around);
  let age = 0;
  for (const [tick, row] of rows.entries()) {
    if (tick > 0 && isFresh(row, rows[tick - 1])) age = 0;
    if ("count" in row) expectRows([ownOf(row)], [alone[age++]], `at the age of ${age - 1}`, tick);
  }
}

const pausing = (name, run, seed, state = {}, pause = true) =>
  states({
    name,
    output: sd(`${name}/state`, String),
    initial: "on",
    states: {
      on: { run, exits: [{ when: sometimes(seed, 4), to: "off", pause }], ...state },
      off: { exits: [{ when: sometimes(-seed, 2), to: "on" }] },
    },
  });

// A task that is paused starts its work again.
test("a pause changes nothing, even within another", () =>
  holds(COUNT, closed("task"), (example) => {
    const { seed } = example;
    const inner = pausing("around", bodyOf(example), seed);
    return expectAsAlone(example, seed % 2 ? inner : pausing("around2", inner, seed + 1), () => false);
  }));

test("a state that resumes goes on too, but for its own clock", () =>
  holds(COUNT, closed("task", "elapsed"), (example) =>
    expectAsAlone(example, pausing("around", bodyOf(example), example.seed, { resume: true }, false), () => false),
  ));

test("any other way of leaving keeps nothing", () =>
  holds(COUNT, closed(), (example) => {
    const around = pausing("around", bodyOf(example), example.seed, {}, false);
    return expectAsAlone(example, around, (_, before) => !("count" in before));
  }));

test("each attempt and each item starts afresh, and keeps its place over a pause", () =>
  holds(COUNT, closed(), async (example) => {
    const { seed } = example;
    const steps = (end) =>
      sequence({ name: "around/step", steps: [{ name: "s", run: bodyOf(example), [end]: sometimes(seed + 7, 9) }] });
    const tries = retry({ name: "around", run: steps("failWhen"), attempts: TICKS });
    const of = lang({ requires: [], logic: () => new Array(TICKS).fill(0) });
    const loop = forEach({ name: "around", of, item: sd("around/item", Number), run: steps("until") });
    const [around, round] = seed % 2 ? [tries, "around/attempt"] : [loop, "around/index"];
    let last = "";
    function isFresh(row, before) {
      last = before[round] ?? last;
      return round in row && row[round] !== last;
    }
    const paused = pausing("around2", subsystem({ name: "group", nodes: [around] }), seed);
    await expectAsAlone(example, example.used.has("task") ? around : paused, isFresh);
  }));

test("each member gives what a machine of its own would, however members come, go and change places", () =>
  holds(COUNT, closed("task", "output", "instances"), async (example) => {
    const idsOn = (tick) =>
      ["a", 3, "c"].filter((id) => hashOf(id, example.seed, tick) % 12 > 0)[tick % 5 ? "slice" : "toReversed"]();
    const fleet = instances({
      name: "fleet",
      of: lang({ requires: [clock], logic: ({ clock }) => idsOn(clock.tick).map((id) => ({ id })) }),
      key: "id",
      item: sd("item", typed()),
      run: bodyOf(example),
      collect: example.sensed[0],
      output: sd("all", typed()),
    });
    const alone = await run(example, bodyOf(example));
    const machine = example.model({ safety: ["safe", "strict", "warnings"][example.seed % 3] }, [fleet]).start();
    let ages = new Map();
    for (const [tick, row] of (await rowsOf(example, machine, { tuned: false })).entries()) {
      ages = new Map(idsOn(tick).map((id) => [id, (ages.get(id) ?? -1) + 1]));
      for (const [id, age] of ages) {
        const own = Object.entries(row).flatMap(([name, value]) =>
          name.startsWith(`fleet[${id}]/`) || name in example.params ? [[name.replace(/^.*?\]\//, ""), value]] : [],
        );
        const { item: _, ...estimated } = Object.fromEntries(own);
        expectRows([estimated], [alone[age]], `the member ${id} at the age of ${age}`, tick);
      }
    }
  }));

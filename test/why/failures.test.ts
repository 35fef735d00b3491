// What `why` and `timeline` say of one run, in which a harvester fails, retries, skips a fruit and is paused.
import { join } from "node:path";
import { clock, dynamicModel, firstOf, forEach, input, lang, retry, sd, sequence, states, typed, V } from "sd-logic";
import { expect, test } from "vitest";
import { linkedProject, ROOT } from "../support/project.js";
import { recorded } from "./support.js";

const [fruits, fruit, force, stop] = [
  sd("fruits", typed()),
  sd("fruit", Number),
  sd("force", Number),
  sd("stop", Boolean),
];

const sense = input({
  name: "sense",
  requires: [clock],
  estimates: [fruits, force, stop],
  read: ({ clock: { tick } }) => ({ fruits: [7, 8], force: { 2: 99, 11: 8 }[tick] ?? 0, stop: tick === 8 }),
});
const jammed = lang({ name: "jammed", requires: [force, fruit], logic: ({ force, fruit }) => force > 10 * fruit });
const holding = lang({ name: "holding", requires: [force, fruit], logic: ({ force, fruit }) => force === fruit });
const pick = sequence({ name: "pick", steps: [{ name: "grip", until: holding, failWhen: jammed, timeoutMs: 30 }] });
const steps = [
  { name: "try", run: retry({ name: "tries", run: pick, attempts: 2 }) },
  { name: "skip", forMs: 10 },
];
const mission = states({
  name: "m",
  output: sd("phase", String),
  initial: "work",
  states: {
    work: {
      run: forEach({ name: "each", of: fruits, item: fruit, run: firstOf({ name: "one", steps }) }),
      exits: [
        { when: stop, to: "wait", pause: true },
        { done: true, to: "end" },
      ],
    },
    wait: { exits: [{ afterMs: 20, to: "work" }] },
    end: { final: true },
  },
});

const run = await recorded(dynamicModel([sense, mission], { periodMs: 10 }).start(), 13);
const project = linkedProject();
const timeline = (...flags) => project.cli("timeline", run.path, ...flags);

test("why traces a failure to the step, and to the condition or the timeout, where it began", async () => {
  expect(await run.text("tries/attempt", 2, 2)).toMatchInlineSnapshot(`
    "
    tries/attempt@2 = 2  from m/work/each/one/try/tries, since tick 2, by the exit "failed with attempts left"
    ├─ m/work/each/one/try/tries/pick@2 has failed  since tick 2, by the exit "failWhen jammed" from "grip"
    │  ├─ force@2 = 99  from the input sense
    │  ├─ fruit@2 = 7  an item of fruits …
    │  └─ m/work/each/one/try/tries/pick@1 was in "grip"  since tick 0, when it began …
    ├─ m/work/each/one/try/tries@1 was on attempt 1  since tick 0, when it began
    └─ m/work/each/one@2 is in "try"  since tick 0, when it began
       └─ m/work/each@2 is on item 1 of 2  since tick 0, when it began …
    "
  `);
  expect(await run.text("one/step", 5, 3)).toMatchInlineSnapshot(`
    "
    one/step@5 = "skip"  from m/work/each/one, since tick 5, by the exit "failed" from "try"
    ├─ m/work/each/one/try/tries@5 has failed  since tick 5, by the exit "failed" from attempt 2
    │  ├─ m/work/each/one/try/tries/pick@5 has failed  since tick 5, by the exit "timeout 30 ms" from "grip"
    │  │  ├─ m/work/each/one/try/tries/pick@5 tested "failWhen jammed"  which did not hold …
    │  │  ├─ m/work/each/one/try/tries/pick@5 tested "until holding"  which did not hold …
    │  │  └─ m/work/each/one/try/tries/pick@4 was in "grip"  since tick 2, when it began
    │  └─ m/work/each/one/try/tries@4 was on attempt 2  since tick 2, by the exit "failed with attempts left"
    │     ├─ m/work/each/one/try/tries/pick@2 has failed  since tick 2, by the exit "failWhen jammed" from "grip" …
    │     └─ m/work/each/one/try/tries@1 was on attempt 1  since tick 0, when it began
    ├─ m/work/each/one@4 was in "try"  since tick 0, when it began
    └─ m/work/each@5 is on item 1 of 2  since tick 0, when it began
       ├─ fruits@0 = [7, 8]  from the input sense
       └─ m@5 is in "work"  since tick 0, when it began
          └─ m@5 tested "when stop"  which did not hold …
    "
  `);
});

test("why gives an exit the item that it read, though the loop has moved on", async () => {
  const text = await run.text("phase", 11, 6);
  expect(text).toContain("fruit@10 = 8  an item of fruits");
  expect(text).not.toContain("fruit@11");
});

test("why lists the exits that did not hold, on the way in and since", async () => {
  expect(await run.text("phase", 10, 2)).toMatchInlineSnapshot(`
    "
    phase@10 = "work"  from m, resumed on tick 10, by the exit "after 20 ms" from "wait"
    ├─ m@9 was in "wait"  since tick 8, by the exit "when stop" from "work", which it paused
    │  ├─ stop@8 = true  from the input sense
    │  └─ m@7 was in "work"  since tick 0, when it began (opened elsewhere)
    └─ m@7 was in "work"  since tick 0, when it began
       ├─ m@7 tested "when stop"  which did not hold …
       └─ m@7 tested "done"  which did not hold …
    "
  `);
});

test("why does not claim that an exit was tested while the machine's own may have kept it waiting", async () => {
  const halted = states({
    name: "m",
    output: sd("phase", String),
    initial: "work",
    exits: [{ when: lang({ requires: [], logic: () => true }), to: "halt" }],
    states: { work: {}, halt: { exits: [{ afterMs: 0, to: "work" }] } },
  });
  const { text } = await recorded(dynamicModel([halted], { periodMs: 10 }).start(), 3);
  expect(await text("phase", 2, 1)).toContain('m@2 tested "after 0 ms"  unless one above held');
});

test("why gives an exit the past of a local, though the state around it is left", async () => {
  const seen = lang({
    requires: [sd("inner/step", typed()).past(2, V("none")).as("step")],
    logic: ({ step }) => step === "on",
  });
  const inner = sequence({ name: "inner", steps: [{ name: "on" }] });
  const job = sequence({ name: "job", steps: [{ name: "watch", run: inner, failWhen: seen }] });
  const all = firstOf({ name: "all", steps: [{ name: "job", run: job }, { name: "rest" }] });
  const { text } = await recorded(dynamicModel([all]).start(), 3);
  expect(await text("all/step", 2, 2)).toContain('inner/step@0 = "on"');
});

test("timeline shows failures, attempts, items and pauses", () => {
  expect(`\n${timeline().stdout}`).toMatchInlineSnapshot(`
    "
    tick    time  behaviour     change                          reason
       0  0.00 s  m             → work
       0  0.00 s    each        → item 1 of 2, fruit = 7
       0  0.00 s      one       → try
       0  0.00 s        tries   → attempt 1
       0  0.00 s          pick  → grip
       2  0.02 s          pick  grip → failed                   failWhen jammed
       2  0.02 s        tries   attempt 1 → attempt 2           failed with attempts left
       2  0.02 s          pick  → grip
       5  0.05 s          pick  grip → failed                   timeout 30 ms
       5  0.05 s        tries   attempt 2 → failed              failed
       5  0.05 s      one       try → skip                      failed
       6  0.06 s      one       skip → done                     after 10 ms
       6  0.06 s    each        item 1 of 2 → item 2 of 2, fruit = 8  done with items left
       6  0.06 s      one       → try
       6  0.06 s        tries   → attempt 1
       6  0.06 s          pick  → grip
       8  0.08 s  m             work (paused) → wait            when stop
      10  0.10 s  m             wait → work (resumed)           after 20 ms
      11  0.11 s          pick  grip → done                     until holding
      11  0.11 s        tries   attempt 1 → done                done
      11  0.11 s      one       try → done                      done
      11  0.11 s    each        item 2 of 2 → done              done
      11  0.11 s  m             work → end (done)               done
    "
  `);
  expect(`\n${timeline("--from", "6", "--to", "8", "--depth", "1").stdout}`).toMatchInlineSnapshot(`
    "
    tick    time  behaviour  change                          reason
       6  0.06 s  m          work                            since tick 0
       6  0.06 s    each     item 1 of 2 → item 2 of 2, fruit = 8  done with items left
       8  0.08 s  m          work (paused) → wait            when stop
    "
  `);
});

test("timeline refuses ticks that the log lacks, and a log with no behaviour", async () => {
  const refused = (text) => ({ status: 2, stdout: "", stderr: expect.stringContaining(text) });
  expect(timeline("--from", "13")).toEqual(refused("has no tick 13. Its ticks are 0 to 12."));
  expect(timeline("--from", "3", "--to", "2")).toEqual(refused("--to 2 is before"));
  const { path } = await recorded(dynamicModel([sense]).start(), 1);
  expect(project.cli("timeline", path)).toEqual(refused("has no behaviour"));
});

test("timeline reads a log of the last release", () => {
  const { stdout } = project.cli("timeline", join(ROOT, "packages/log/test/version-2.mcap"), "--to", "70");
  expect(`\n${stdout}`).toMatchInlineSnapshot(`
    "
    tick    time  behaviour  change                          reason
       5  0.10 s  mission    work                            since tick 0
       5  0.10 s    job      go                              since tick 0
      31  0.62 s  mission    work → rest                     after 620 ms
      44  0.88 s  mission    rest → work (resumed)           after 260 ms
      58  1.16 s    job      go → wait                       after 900 ms
      65  1.30 s    job      wait → go                       after 140 ms
    "
  `);
});

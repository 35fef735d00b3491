// The members of an `instances` in a log, as replay, `why`, `openLog` and `export` see them.
import {
  clock,
  every,
  input,
  instances,
  invariant,
  model,
  node,
  param,
  retry,
  sd,
  sequence,
  states,
  subsystem,
  typed,
  V,
} from "sd-logic";
import { openLog, recordTo, replay } from "sd-logic/log";
import { expect, test } from "vitest";
import { linkedProject } from "../support/project.js";

const [orders, order, totals] = ["orders", "order", "totals"].map((name) => sd(name, typed()));
const [total, slow] = [sd("total", Number, { unit: "m" }), sd("slow", Number)];
const gain = param("gain", 1);

/** b leaves on tick 3, and comes back on tick 4. c joins on tick 2, ahead of the rest. */
const LISTS = ["ab", "ab", "cab", "ca", "bca", "bca", "bca", "bca"];
const list = input({
  name: "list",
  requires: [clock],
  estimates: [orders],
  read: ({ clock }) => ({ orders: Array.from(LISTS[clock.tick % 8], (id) => ({ id, step: id.charCodeAt() - 96 })) }),
});
const add = node({
  name: "add",
  requires: [order, gain, total.past(1, V(0))],
  estimates: [total],
  logic: ({ order, gain, total }) => ({ total: total + gain * order.step }),
});
const mission = states({
  name: "mission",
  output: sd("phase", String),
  initial: "go",
  otherwise: { total: -1 },
  states: { go: { run: add, exits: [{ afterMs: 50, to: "rest" }] }, rest: {} },
});
const sampling = (scale = 1) =>
  every(
    2,
    node({ name: "sample", requires: [total], estimates: [slow], logic: ({ total }) => ({ slow: scale * total }) }),
  );

function fleetOf(nodes = [mission, sampling()], wrap = (fleet) => fleet) {
  const run = subsystem({ name: "robot", nodes });
  const fleet = instances({ name: "fleet", of: orders, key: "id", item: order, run, collect: total, output: totals });
  return model([list, wrap(fleet)], { periodMs: 10 });
}

const project = linkedProject();
const record = (subject, name, ticks = 8) => subject.run({ ticks, minMs: 0, record: recordTo(project.path(name)) });
await record(fleetOf(), "run.mcap");

test("a replay agrees from any tick, and names the member and the node that differ", async () => {
  const path = project.path("run.mcap");
  for (let from = 0; from < 8; from++) await replay(fleetOf(), path, { from });
  await expect(replay(fleetOf([mission, sampling(2)]), path)).rejects.toThrow(
    'Replay_diverged: on tick 0, fleet[a]/robot/sample gives "fleet[a]/slow" as 2, but the log has 1.',
  );
});

test("openLog follows one member through changes of place, and its absence", async () => {
  const log = await openLog(project.path("run.mcap"));
  expect(await log.series("fleet[b]/total")).toEqual([2, 4, 6, undefined, 2, 4, 6, 8]);
  expect(await log.get("fleet[a]/phase", 5)).toBe("rest");
  await expect(log.get("fleet[b]/total", 3)).rejects.toThrow('has no value of "fleet[b]/total" on tick 3');
  await expect(log.get("fleet[b]/totl", 3)).rejects.toThrow('Did you mean "fleet[b]/total"?');
  await log.close();
});

test("export adds the members that it is asked for", () => {
  const exported = (...members) =>
    project.cli(
      "export",
      "run.mcap",
      "--json-column",
      "orders",
      "--format",
      "jsonl",
      ...members.flatMap((name) => ["--member", name]),
    );
  const { stdout, stderr } = exported("fleet[b]", "fleet[z]");
  const rows = stdout.trim().split("\n").map(JSON.parse);
  expect(rows.map((row) => row["fleet[b]/total"])).toEqual([2, 4, 6, undefined, 2, 4, 6, 8]);
  expect(rows[0]).toMatchObject({ "fleet[b]/order.step": 2, "fleet[b]/phase": "go" });
  expect(stderr).toContain("no tick of the log has the member fleet[z]");
  expect(exported("b")).toMatchObject({ status: 2, stderr: expect.stringContaining("Name one as fleet[KEY]") });
});

test("why keeps to a member's own past, which begins when it joins", () => {
  expect(project.cli("why", "run.mcap", "fleet[b]/slow@5").stdout).toMatchInlineSnapshot(`
    "fleet[b]/slow@5 = 2  from fleet[b]/robot/sample, held since tick 4
    ├─ fleet[b]/total@4 = 2 m  from fleet[b]/robot/mission/go/add, in "go"
    │  ├─ fleet[b]/order@4 = {id: "b", step: 2}  from the item of fleet[b]
    │  │  ├─ orders@4 = [{id: "b", step: 2}, {id: "c", step: 3}, {id: "a", step: 1}]  from the input list
    │  │  └─ fleet[b]@4 is running  since tick 4, when it began
    │  ├─ gain@4 = 1  a parameter, at its default
    │  ├─ fleet[b]/total.past(1)@4 = 0 m  the fallback V: its history here is shorter than that
    │  └─ fleet[b]/robot/mission@4 is in "go"  since tick 4, when it began
    │     └─ fleet[b]@4 is running  since tick 4, when it began
    └─ fleet[b]@4 is running  since tick 4, when it began
    "
  `);
  expect(project.cli("why", "run.mcap", "fleet[b]/total@3").stderr).toContain('fleet has no member "b" on tick 3');
});

test("why goes from the output to the members, and from one of its items to that member", () => {
  expect(project.cli("why", "run.mcap", "totals@2", "--depth", "1").stdout).toMatchInlineSnapshot(`
    "totals@2 = [3, 3, 6]  collected by fleet
    ├─ orders@2 = [{id: "c", step: 3}, {id: "a", step: 1}, {id: "b", step: 2}]  from the input list
    ├─ fleet[c]/total@2 = 3 m  from fleet[c]/robot/mission/go/add, in "go" …
    ├─ fleet[a]/total@2 = 3 m  from fleet[a]/robot/mission/go/add, in "go" …
    └─ fleet[b]/total@2 = 6 m  from fleet[b]/robot/mission/go/add, in "go" …
    "
  `);
  expect(project.cli("why", "run.mcap", "totals[1]@2").stdout).toMatch(/^fleet\[a\]\/total@2 = 3 m/);
});

test("why knows of a rate around the members", async () => {
  await record(
    fleetOf([add], (fleet) => every(3, fleet)),
    "slow.mcap",
  );
  expect(project.cli("why", "slow.mcap", "fleet[a]/total@4", "--depth", "1").stdout).toMatchInlineSnapshot(`
    "fleet[a]/total@4 = 2 m  from fleet[a]/robot/add, held since tick 3
    ├─ fleet[a]/order@3 = {id: "a", step: 1}  from the item of fleet[a] …
    ├─ gain@3 = 1  a parameter, at its default
    ├─ fleet[a]/total@0 = 1 m  from fleet[a]/robot/add …
    └─ fleet[a]@3 is running  since tick 0, when it began
    "
  `);
});

test("the log of a failed tick has what the members had estimated, and replays to the same failure", async () => {
  const failing = fleetOf([add, invariant({ name: "small", requires: [total], holds: ({ total }) => total < 6 })]);
  const message = "Invariant_broken: fleet[b]/robot/small does not hold on tick 2: total = 6 m.";
  await expect(record(failing, "failed.mcap")).rejects.toThrow(message);
  await expect(replay(failing, project.path("failed.mcap"))).rejects.toThrow(message);
  expect(project.cli("why", "failed.mcap", "fleet[b]/total@last").stdout).toMatch(/^fleet\[b\]\/total@2 = 6 m/);
});

test("timeline follows each member from when it joins", () => {
  expect(`\n${project.cli("timeline", "run.mcap", "--from", "4").stdout}`).toMatchInlineSnapshot(`
    "
    tick    time  behaviour                 change                          reason
       4  0.04 s  fleet[b]                  → running
       4  0.04 s    fleet[b] robot/mission  → go
       4  0.04 s  fleet[c]                  running                         since tick 2
       4  0.04 s    fleet[c] robot/mission  go                              since tick 2
       4  0.04 s  fleet[a]                  running                         since tick 0
       4  0.04 s    fleet[a] robot/mission  go                              since tick 0
       5  0.05 s    fleet[a] robot/mission  go → rest                       after 50 ms
       7  0.07 s    fleet[c] robot/mission  go → rest                       after 50 ms
    "
  `);
});

test("why and timeline trace a member's failure to where it began", async () => {
  const steps = [{ name: "reach", run: add, timeoutMs: 20 }];
  const tries = retry({ name: "tries", run: sequence({ name: "pick", steps }), attempts: 2, otherwise: { total: 0 } });
  await record(fleetOf([tries]), "failing.mcap", 3);
  expect(project.cli("why", "failing.mcap", "fleet[a]/tries/attempt@2").stdout).toContain(
    'fleet[a]/robot/tries/pick@2 has failed  since tick 2, by the exit "timeout 20 ms" from "reach"',
  );
  expect(project.cli("timeline", "failing.mcap").stdout).toMatch(/fleet\[a\] .*pick +reach → failed +timeout 20 ms/);
});

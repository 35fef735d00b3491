import { spawnSync } from "node:child_process";
import { clock, dynamicModel, every, instances, sd, subsystem, typed, V } from "sd-logic";
import { describe, expect, test, vi } from "vitest";
import { linkedProject } from "../../../../test/support/project.js";
import { modelOf, newPath, one, readAll, recorded, source, thing, x } from "../../test/support.js";
import { engineName } from "../format/engine-name.js";
import { recordTo, replay } from "../index.js";
import { withLoggedRounding } from "./rounding.js";

vi.mock("../format/engine-name.js", { spy: true });

const NEXT = 1 + Number.EPSILON;

test.each([
  [0.3, 0.3 * NEXT, 0, true],
  [1e-200, 1e-200 * NEXT, 0, true],
  [1e300, 1e300 * NEXT, 0, true],
  [0, -0, 0, true],
  [0, 0.1 + 0.2 - 0.3, 0, true],
  [0, 0.7 * (0.1 + 0.2 - 0.3), 0.3, true],
  [1e-20, 2e-20, 0, false],
  [0.3, 0.3 + 1e-9, 0.3, false],
  [0.3, 0.3 + 1e-8, 1.7e12, false],
  [1.7e9, 1.7e9 + 0.001, 0, false],
  [2 ** 52, 2 ** 52 + 1, 0, false],
  [Number.MAX_VALUE, Infinity, 0, false],
  [1, Number.NaN, 0, false],
])("%d and %d, made from numbers of size %d, differ by rounding alone: %s", (logged, actual, scale, follows) => {
  expect(withLoggedRounding(logged, actual, () => scale)).toBe(follows ? logged : actual);
});

test("within a value, only what holds a rounded number is copied, and a real difference stays", () => {
  const holding = (n, real) => ({
    list: [n, real],
    map: new Map([["k", { n }]]),
    set: new Set([n]),
    cells: Float64Array.of(n),
    same: { n: 1 },
  });
  const actual = holding(0.3 * NEXT, 2);
  const followed = withLoggedRounding(holding(0.3, 1), actual, () => 0);
  expect(followed).toStrictEqual(holding(0.3, 2));
  expect([followed.same === actual.same, actual.list[0]]).toEqual([true, 0.3 * NEXT]);
});

class Angle {
  constructor(readonly radians) {}
}

/** A chaotic loop, as an engine has it that is `error` out. Its state goes through each way of storing a value. */
function loop(error, options = {}) {
  const next = (value) => 3.99 * value * (1 - value) * error;
  const angle = sd("angle", typed(), {
    codec: { encode: ({ radians }) => radians, decode: (data) => new Angle(data) },
  });
  const [list, item, own, all] = ["list", "item", "own", "all"].map((name) => sd(name, typed()));
  const coarse = (of) => Math.floor(of * 2 ** 53) % 2;
  const [bit, ownBit] = [sd("bit", Number), sd("ownBit", Number)];
  const member = subsystem({
    name: "member",
    nodes: [
      one("move", [item, own.past(1, V(undefined))], own, ({ item, own }) => ({ at: next(own?.at ?? item.id) })),
      one("read", [own], ownBit, ({ own }) => coarse(own.at)),
    ],
  });
  return dynamicModel(
    [
      one("grow", [x.past(1, V(0.3))], x, ({ x }) => next(x)),
      one("read", [x], bit, ({ x }) => coarse(x)),
      every(
        2,
        one("turn", [angle.past(1, V(new Angle(0.4)))], angle, ({ angle }) => new Angle(next(angle.radians))),
      ),
      source("list", list, (tick) => (tick % 2 ? [{ id: 0.1 }, { id: 0.2 }] : [{ id: 0.2 }, { id: 0.1 }])),
      instances({ name: "fleet", of: list, key: "id", item, run: member, collect: ownBit, output: all }),
    ],
    options,
  );
}

describe("follow", () => {
  test.each(["safe", "unsafe", "strict", "warnings"])("keeps rounding from growing, under %s", async (safety) => {
    const path = await recorded(loop(1), 300);
    const other = loop(NEXT, { safety });
    await expect(replay(other, path, { tolerance: 1e-3 })).rejects.toThrow("Replay_diverged");
    for (const from of [0, 200]) expect((await replay(other, path, { follow: true, from })).ticks).toBe(300);
    await expect(replay(loop(1 + 1e-9, { safety }), path, { follow: true })).rejects.toThrow("on tick 0, grow");
  });

  test("is the default for another engine's log alone, and for a log that was made by following", async () => {
    vi.mocked(engineName).mockReturnValue("Abacus");
    const [theirs, again] = [await recorded(loop(1), 30), newPath()];
    vi.mocked(engineName).mockReset();
    await replay(loop(NEXT), theirs, { record: recordTo(again) });
    await replay(loop(NEXT), again);
    expect((await readAll(again)).header.engine).toBe(`Abacus, followed on ${engineName()}`);
    await expect(replay(loop(NEXT), theirs, { follow: false })).rejects.toThrow(/from Abacus.*--follow/);
    await expect(replay(loop(NEXT), await recorded(loop(1), 30))).rejects.toThrow(/has [\d.]+\.$/);
  });

  test("leaves a node's constant one object", async () => {
    const holding = (value) =>
      modelOf(
        one("hold", [], thing, () => value),
        one("test", [thing, thing.past(1, V(0)).as("old"), clock], x, ({ thing, old }) => Number(thing === old)),
      );
    await replay(holding([0.3 * NEXT]), await recorded(holding([0.3]), 3), { follow: true });
  });
});

const ROBOT = `import { instances, lang, model, node, param, random, sd, subsystem, typed, V } from "sd-logic";
import { lowPass } from "sd-logic/estimators";
const [arm, noise, smooth] = [sd("arm", typed()), sd("noise", Number), sd("smooth", Number)];
const nodes = [
  node({ name: "sense", requires: [random], estimates: [noise], logic: ({ random }) => ({ noise: random.normal() }) }),
  lowPass({ name: "filter", input: noise, output: smooth, timeConstantMs: 50 }),
  node({ name: "swing", requires: [arm.past(1, V({ at: 1, rate: 0 })), smooth, param("kick", 5)], estimates: [arm],
    logic({ arm, smooth, kick }) {
      const rate = Math.sign(arm.rate) * Math.abs(arm.rate) ** 0.9 + kick * Math.sin(arm.at) + smooth;
      return { arm: { at: Math.atan2(Math.sin(arm.at + rate), Math.cos(arm.at + rate)), rate, zero: Math.sin(rate) ** 2 + Math.cos(rate) ** 2 - 1 } };
    } }),
];
const of = lang({ requires: [], logic: () => [{ id: "a" }, { id: "b" }] });
const run = subsystem({ name: "body", nodes });
export default model([...nodes, instances({ name: "fleet", of, key: "id", item: sd("item", typed()), run, collect: arm, output: sd("arms", typed()) })], { periodMs: 10 });`;

test.skipIf(!process.env.NEWEST_NODE)("a log from one version of Node.js replays on another", () => {
  const project = linkedProject({ "robot.js": ROBOT });
  const onNewest = (...args) =>
    spawnSync(process.env.NEWEST_NODE, [project.bin, ...args], { cwd: project.dir, encoding: "utf8" });
  expect(onNewest("run", "robot.js", "--ticks", "3000", "--min-ms", "0", "--record", "run.mcap").status).toBe(0);
  const replayed = (...flags) => project.cli("replay", "robot.js", "run.mcap", ...flags);
  expect(replayed()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/but for rounding: \d+ values followed Node.js/),
  });
  expect(replayed("--no-follow", "--tolerance", "0.01").stderr).toContain("Replay_diverged");
  expect(replayed("--set", "kick=5.00000001").status).toBe(1);
});

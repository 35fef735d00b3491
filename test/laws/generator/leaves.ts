// Nodes with no node inside them. One that is given a `motor` must estimate it.
import { clock, input, invariant, lang, node, output, task, typed } from "sd-logic";
import { debounce, kalmanFilter, lowPass, movingAverage, particleFilter, pid, slewLimit } from "sd-logic/estimators";
import { above, always, and, below, eventually, goal, implies, not, or, rule, vary } from "sd-logic/verify";
import { conditionOf, durationOf, langOf, numberOf, readsOf } from "./reads.js";
import { hashOf, KINDS } from "./values.js";

const anyDimension = (source) => source.dimension(source.pick(["number", "boolean", ...Object.keys(KINDS)]));
const numberOutput = (source, { motor }) => motor ?? source.dimension("number");
const withPast = (place, sds) => ({ ...place, past: [...place.past, ...sds, ...sds] });

/** Values for `sds`. The world may have one of them come out otherwise. */
const resultOf = ({ sample, world }, sds, hash) =>
  Object.fromEntries(sds.map((sd, i) => [sd.name, sample(sd, hash + i + world.offsetOf(sd.name))]));

export function logicNode(source, place, estimates) {
  const { requires, hash } = readsOf(source, withPast(place, estimates));
  function logic(args) {
    const result = resultOf(source, estimates, hash(args));
    for (const { name } of estimates) if (typeof result[name] === "number") result[name] *= source.world.rounding;
    return result;
  }
  return source.make(node, { name: source.name("n"), requires, estimates, logic });
}

function formulaOf(source, place, depth) {
  const inner = () => formulaOf(source, place, depth - 1);
  const window = () => [10 * source.below(2), 10 * source.between(3, 4)];
  const atoms = [() => source.pick([above, below])(numberOf(source, place), 70), () => conditionOf(source, place)];
  const operators = [
    () => not(inner()),
    () => source.pick([and, or, implies])(inner(), inner()),
    () => source.pick([always, eventually])(inner(), window()),
  ];
  return source.pick(depth > 0 ? [...atoms, ...operators, ...operators] : atoms)();
}

const filter = (factory, settings) => (source, place) =>
  source.make(factory, {
    name: source.name(factory.name),
    input: numberOf(source, place),
    output: numberOutput(source, place),
    ...settings(source, place),
  });

/** Those that can estimate a `motor`. */
export const DRIVERS = {
  node: (source, place) =>
    logicNode(source, place, [place.motor ?? anyDimension(source), ...source.list(0, 1, () => anyDimension(source))]),
  lowPass: filter(lowPass, (source) => ({ timeConstantMs: source.params.waitMs })),
  slewLimit: filter(slewLimit, () => ({ perSecond: 500 })),
  movingAverage: filter(movingAverage, (source) => ({ window: source.between(1, 4) })),
  pid: (source, place) =>
    source.make(pid, {
      name: source.name("pid"),
      setpoint: numberOf(source, place),
      measured: numberOf(source, place),
      output: numberOutput(source, place),
      kp: source.params.gain,
      ki: 2,
      kd: 0.01,
    }),
  task(source, place) {
    const name = source.name("task");
    const kind = source.pick(Object.keys(KINDS).filter((it) => it !== "converting"));
    const result = place.motor ?? source.dimension(kind);
    const { requires, hash } = readsOf(source, withPast(place, [result]));
    function answer(args) {
      const value = hash(args);
      if (value % 7 === 0) throw new Error(`failure ${value}`);
      return source.sample(result, value);
    }
    source.answers[name] = answer;
    return source.make(task, {
      name,
      requires,
      when: conditionOf(source, place),
      output: result,
      initial: source.sample(result),
      latencyMs: durationOf(source),
      busy: source.pick(["restart", "ignore"]),
      // It reads its arguments only once the machine has moved on.
      work: (args) => Promise.resolve(args).then(answer),
    });
  },
  input(source, place) {
    const estimates = [place.motor ?? anyDimension(source)];
    const read = ({ clock }) => resultOf(source, estimates, source.world.sense(clock.timeMs));
    return source.make(input, { name: source.name("input"), requires: [clock], estimates, read });
  },
  vary: (source, place) =>
    source.make(vary, {
      name: source.name("vary"),
      output: numberOutput(source, place),
      ...source.pick([{ range: [0, 140] }, { options: [1, 70, 99] }]),
      everyMs: source.pick([undefined, 10, 35]),
    }),
};

export const OTHER_LEAVES = {
  debounce: (source, place) =>
    source.make(debounce, {
      name: source.name("debounce"),
      input: conditionOf(source, place),
      output: source.dimension("boolean"),
      holdMs: 20,
    }),
  kalmanFilter: (source, place) =>
    source.make(kalmanFilter, {
      name: source.name("kalman"),
      output: source.unread(typed()),
      initial: { mean: { x: 0 }, covariance: { x: 4 } },
      motion: lang({ requires: [], logic: () => ({ next: ({ x }) => ({ x: 0.9 * x }), covariance: { x: 1 } }) }),
      measurements: langOf(source, place, (hash) => [{ value: hash / 64, expected: ({ x }) => x, variance: 2 }]),
    }),
  particleFilter: (source, place) =>
    source.make(particleFilter, {
      name: source.name("particles"),
      output: source.unread(typed()),
      count: 4,
      initial: (random) => ({ x: random.normal() }),
      motion: lang({
        requires: [],
        logic:
          () =>
          ({ x }, random) => ({ x: random.normal(x) }),
      }),
      logLikelihood: langOf(
        source,
        place,
        (hash) =>
          ({ x }) =>
            -((x - (hash % 3)) ** 2),
      ),
    }),
  rule: (source, place) =>
    source.make(rule, { name: source.name("rule"), holds: formulaOf(source, place, 2), enforce: false }),
  goal: (source, place) => source.make(goal, { name: source.name("goal"), reached: formulaOf(source, place, 1) }),
  invariant(source, place) {
    const { requires, hash } = readsOf(source, place);
    return source.make(invariant, { name: source.name("invariant"), requires, holds: (args) => hash(args) >= 0 });
  },
  output(source, place) {
    const { requires, hash } = readsOf(source, place);
    return source.make(output, { name: source.name("output"), requires, write: (args) => void hashOf(hash(args)) });
  },
};

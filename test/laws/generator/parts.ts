// Random parts of a model: leaves, and all the ways of putting nodes together.
import { traitsOf } from "@sd-logic/core/internal";
import {
  choose,
  every,
  firstOf,
  forEach,
  Hold,
  instance,
  instances,
  parallel,
  retry,
  sequence,
  states,
  subsystem,
  typed,
} from "sd-logic";
import { DRIVERS, logicNode, OTHER_LEAVES } from "./leaves.js";
import { conditionOf, durationOf, early, langOf } from "./reads.js";

const NOT_IN_MEMBERS = ["input", "output", "task", "vary", "instances"];

const reading = (place, sds) => ({ ...place, now: [...place.now, ...sds], past: [...place.past, ...sds] });

/** Nodes that run in order, of which one is given the motor. */
export function listOf(source, place, least, most) {
  const count = source.between(least, most);
  const driver = source.below(count);
  const nodes = [];
  for (let i = 0; i < count; i++) {
    const after = reading(
      place,
      nodes.flatMap(({ estimates }) => estimates),
    );
    const tested = place.isAwaited ? place.tested : after.now;
    // A list is checked by itself, so it cannot count on an `otherwise` around it.
    const others = { motor: undefined, past: after.past.filter(({ name }) => name !== place.motor?.name) };
    nodes.push(partOf(source, { ...after, tested, ...(i !== driver && others) }));
  }
  return source.regrouped(nodes, place.isAwaited);
}

/** A behaviour's `otherwise`, and the place of its state `i`. The first state drives the motor, and the others may. */
function sharing(source, place) {
  const motor = place.motor ?? source.dimension(source.oneIn(5) ? "converting" : "number");
  const isShared = source.oneIn(2);
  const past = isShared ? [...place.past, motor, motor] : place.past;
  return {
    otherwise: isShared ? { [motor.name]: source.pick([-1, Hold(-1)]) } : undefined,
    around: { ...early(place), past },
    within: (i) => ({ ...place, past, isAwaited: true, motor: i === 0 || source.oneIn(2) ? motor : undefined }),
  };
}

/** The place of the conditions that would end `run`. They may read its past. */
const watching = (around, run) => ({ ...around, past: [...around.past, ...(run?.estimates ?? [])] });

function stepOf(source, { around, within }, i, { mustFail = false } = {}) {
  const run = i === 0 || !source.oneIn(5) ? partOf(source, within(i)) : undefined;
  const condition = () => conditionOf(source, watching(around, run));
  const step = { name: `s${i}`, run };
  if (source.oneIn(2)) step.until = condition();
  if (source.oneIn(4) || !(step.until || (run && traitsOf(run).finishes))) step.forMs = durationOf(source);
  if (source.oneIn(mustFail ? 2 : 4)) step.failWhen = condition();
  if (source.oneIn(5) || (mustFail && !step.failWhen)) step.timeoutMs = durationOf(source);
  return step;
}

/** A part that can come to the end `trait`. */
function endingPart(source, place, trait) {
  const part = partOf(
    source,
    place,
    place.depth > 0 ? ["sequence", "firstOf", "states", "parallel", "retry", "forEach"] : ["sequence"],
  );
  if (traitsOf(part)[trait]) return part;
  const end = trait === "fails" ? { timeoutMs: durationOf(source) } : { forMs: durationOf(source) };
  return source.make(sequence, { name: source.name("limit"), steps: [{ name: "only", run: part, ...end }] });
}

function statesOf(source, place) {
  const { otherwise, around, within } = sharing(source, place);
  const count = source.between(2, 3);
  const finals = source.list(0, 2, (i) => [`end${i}`, { final: source.pick([true, "failed"]) }]);
  const exit = (test, to = `s${source.below(count)}`) => ({ ...test, to, pause: source.oneIn(3) });
  const all = Array.from({ length: count }, (_, i) => {
    const run = i === 0 || !source.oneIn(4) ? partOf(source, within(i)) : undefined;
    const { finishes, fails } = run ? traitsOf(run) : {};
    const when = () => ({ when: conditionOf(source, watching(around, run)) });
    const test = () => (source.oneIn(2) ? when() : { afterMs: durationOf(source) });
    const exits = [
      ...(finishes && !source.oneIn(4) ? [exit({ done: true, ...(source.oneIn(3) && when()) })] : []),
      ...(fails ? [...source.list(0, 1, () => exit({ failed: true, ...when() })), exit({ failed: true })] : []),
      ...(i === count - 1 ? finals.map(([name]) => exit(when(), name)) : []),
    ];
    exits.splice(source.below(exits.length + 1), 0, exit(test(), `s${(i + 1) % count}`));
    return [`s${i}`, { run, exits, resume: source.oneIn(5) }];
  });
  return source.make(states, {
    name: source.name("states"),
    output: source.unread(typed()),
    initial: "s0",
    exits: source.oneIn(3) ? [exit({ when: conditionOf(source, around) })] : [],
    states: Object.fromEntries([...all, ...finals]),
    otherwise,
  });
}

/** Up to three items with different keys, in any order. */
const itemsOf = (hash) =>
  Array.from({ length: hash % 7 === 0 ? 0 : 2 + (hash % 2) }, (_, i) => ({
    id: ["a", 7, "c", "d"][(hash + i * 3) % 4],
    load: hash % 5,
  }));

const COMPOSITES = {
  subsystem: (source, place) =>
    source.make(subsystem, { name: source.name("sub"), nodes: listOf(source, { ...place, isAwaited: false }, 1, 3) }),
  every(source, place) {
    const rate = source.between(2, 3);
    return source.make(every, rate, partOf(source, place), { offset: source.below(rate) });
  },
  /** A part that is written against dimensions of its own, and bound to those that are here. */
  instance(source, place) {
    const aliases = new Map(
      [...place.now, ...place.past, ...(place.motor ? [place.motor] : [])].map((sd) => [
        sd.name,
        [source.alias(sd), sd],
      ]),
    );
    const own = (sd) => sd && aliases.get(sd.name)[0];
    const [now, past, tested] = [place.now, place.past, place.tested].map((sds) => sds.map(own));
    const part = partOf(source, { ...place, now, past, tested, motor: own(place.motor) });
    const used = new Set([
      ...part.dependencies().keys(),
      ...[...part.estimates, ...traitsOf(part).locals].map(({ name }) => name),
    ]);
    const bind = [...aliases.values()].flatMap(([{ name }, sd]) => (used.has(name) ? [[name, sd]] : []));
    return source.make(instance, part, { prefix: `${source.name("copy")}/`, bind: Object.fromEntries(bind) });
  },
  choose(source, place) {
    const motor = place.motor ?? source.dimension("number");
    const alone = { ...place, motor, depth: 0 };
    const made = () =>
      source.oneIn(2) ? logicNode(source, place, [motor]) : partOf(source, alone, ["input", "vary", "lowPass"]);
    const cases = { true: made(), false: source.oneIn(2) ? source.make(every, 2, made()) : made() };
    return source.make(choose, { name: source.name("choose"), by: conditionOf(source, place), cases });
  },
  chooseWithOtherwise(source, place) {
    const { otherwise = {}, around, within } = sharing(source, place);
    const cases = { true: partOf(source, within(1)), false: partOf(source, within(0)) };
    return source.make(choose, { name: source.name("choose"), by: conditionOf(source, around), cases, otherwise });
  },
  sequence(source, place) {
    const shared = sharing(source, place);
    const steps = source.list(1, 3, (i) => stepOf(source, shared, i));
    return source.make(sequence, {
      name: source.name("sequence"),
      steps,
      repeat: source.oneIn(place.isAwaited ? 5 : 2),
      otherwise: shared.otherwise,
    });
  },
  firstOf(source, place) {
    const shared = sharing(source, place);
    const steps = [stepOf(source, shared, 0, { mustFail: true }), stepOf(source, shared, 1)];
    return source.make(firstOf, { name: source.name("firstOf"), steps, otherwise: shared.otherwise });
  },
  parallel(source, place) {
    const { otherwise, within } = sharing(source, place);
    const nodes = listOf(source, within(0), 2, 3);
    return source.make(parallel, {
      name: source.name("parallel"),
      nodes,
      ends: source.pick(["all", "any"]),
      otherwise,
    });
  },
  retry(source, place) {
    const { otherwise, within } = sharing(source, place);
    const attempts = source.pick([2, 4, source.params.tries]);
    return source.make(retry, {
      name: source.name("retry"),
      run: endingPart(source, within(0), "fails"),
      attempts,
      otherwise,
    });
  },
  forEach(source, place) {
    const { otherwise, around, within } = sharing(source, place);
    const kind = source.pick(["number", "data", "codec"]);
    const item = source.dimension(kind);
    const of = langOf(source, around, (hash) =>
      Array.from({ length: hash % 4 }, (_, i) => source.sample(item, hash + i)),
    );
    const inner = { ...reading(within(0), [item]), tested: [...place.tested, item] };
    return source.make(forEach, {
      name: source.name("forEach"),
      of,
      item,
      run: endingPart(source, inner, "finishes"),
      otherwise,
    });
  },
  states: statesOf,
  instances(source, place) {
    const [item, collect, output] = [source.unread(typed()), source.dimension("number"), source.unread(typed())];
    const slow = source.oneIn(2);
    const of = langOf(source, place, (hash) => itemsOf(slow && hash % 5 ? 1 : hash));
    const inner = reading({ ...place, past: [...place.past, output], isAwaited: false, isMember: true }, [item]);
    const nodes = listOf(source, inner, 1, 2);
    nodes.push(
      logicNode(
        source,
        reading(
          inner,
          nodes.flatMap(({ estimates }) => estimates),
        ),
        [collect],
      ),
    );
    const run = source.make(subsystem, { name: "body", nodes });
    return source.make(instances, { name: source.name("fleet"), of, key: "id", item, run, collect, output });
  },
};

const MAKERS = { ...DRIVERS, ...OTHER_LEAVES, ...COMPOSITES };

/** The names of all the kinds of part. */
export const PARTS = Object.keys(MAKERS);

export function partOf(source, place, among?) {
  const leaves = ["node", "node", "node", "node", "task", ...Object.keys(DRIVERS), ...Object.keys(OTHER_LEAVES)];
  const isLeaf = place.depth <= 0 || source.oneIn(4);
  const kinds = (among ?? (isLeaf ? leaves : ["states", "states", ...Object.keys(COMPOSITES)])).filter(
    (kind) =>
      !source.without.has(kind) &&
      !(place.isMember && NOT_IN_MEMBERS.includes(kind)) &&
      !(place.motor && (kind in OTHER_LEAVES || kind === "instances")),
  );
  const kind = source.pick(kinds);
  source.used.add(kind);
  const part = MAKERS[kind](source, { ...place, depth: place.depth - 1 });
  source.parts.push(part);
  return part;
}

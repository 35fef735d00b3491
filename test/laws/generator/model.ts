// The one generator of models. A seed gives a sound model that may mix any features, and the world around it.
import { inspect } from "node:util";
import { declarationOf, isNode, readsOf, traitsOf } from "@sd-logic/core/internal";
import { dynamicModel, input, instance, latest, output, param, queue, sd, subsystem } from "sd-logic";
import { drawsOf } from "./draws.js";
import { listOf } from "./parts.js";
import { hashOf, KINDS } from "./values.js";

export const PERIOD_MS = 10;

/** What is outside the model. A test may change its fields. */
function worldOf(seed) {
  const [level, events] = [latest(0), queue({ capacity: 4 })];
  const world = {
    bridges: [level, events],
    tick: 0,
    /** A replay must not sense. */
    isLive: true,
    /** `{ sd, tick }`: one value that comes out otherwise. */
    changed: undefined,
    /** What the numbers of logic are multiplied by, as on an engine that rounds otherwise. */
    rounding: 1,
    /** Ticks whose next try fails at its very end. */
    failures: new Set(),
    sense(value) {
      if (!world.isLive) throw new Error("an input was read");
      return hashOf(seed, value);
    },
    offsetOf: (name) => (world.changed?.sd === name && world.changed.tick === world.tick ? 1 : 0),
    /** Called once before each tick. */
    arrive(tick) {
      world.tick = tick;
      level.push(hashOf(seed, tick >> 1));
      for (let left = hashOf(tick) % 3; left > 0; left--) events.push(tick + left);
    },
  };
  return world;
}

/** A value of an option, roughly as it would be written. */
function textOf(value, texts) {
  if (isNode(value)) return texts.get(value) ?? value.name;
  if (typeof value !== "object" || value === null) return typeof value === "function" ? "…" : inspect(value);
  if (Array.isArray(value)) return `[${value.map((it) => textOf(it, texts)).join(", ")}]`;
  if ("as" in value) return `<${readsOf([value]).map(({ sd, ago }) => (ago ? `${sd.name}-${ago}` : sd.name))}>`;
  const fields = Object.entries(value).filter(([, it]) => it !== undefined && it !== false);
  return `{ ${fields.map(([key, it]) => `${key}: ${textOf(it, texts)}`).join(", ")} }`;
}

/** All that the makers of parts draw on. */
function sourceOf(seed, without, grouping) {
  const [draws, groups] = [drawsOf(seed), drawsOf(-seed)];
  const [kinds, texts] = [new Map(), new Map()];
  let [count, groupCount] = [0, 0];
  const source = {
    ...draws,
    world: worldOf(seed),
    without: new Set(without),
    used: new Set(),
    parts: [],
    answers: {},
    texts,
    params: {
      gain: param("gain", 0.5),
      waitMs: param("waitMs", 20, { range: [0, 100] }),
      tries: param("tries", 2, { integer: true, range: [1, 5] }),
    },
    name: (word) => `${word}${count++}`,
    /** Copies and aliases of a dimension share the type that it was declared with. */
    kindOf: (one) => kinds.get(one.name.split("/").at(-1)),
    dimension(wanted) {
      const kind = source.without.has(wanted) ? "number" : wanted;
      const name = source.name("d");
      kinds.set(name, kind);
      source.used.add(kind);
      return sd(name, ...KINDS[kind].args);
    },
    unread: (kind) => sd(source.name("d"), kind),
    alias(one) {
      const kind = source.kindOf(one);
      return kind ? source.dimension(kind) : source.unread(declarationOf(one).kind);
    },
    /** A value that suits a dimension. */
    sample(one, hash = 3) {
      const { kind } = declarationOf(one);
      const known = source.kindOf(one) ?? { Number: "number", Boolean: "boolean" }[kind.name] ?? "text";
      return KINDS[known].of(hash);
    },
    make(factory, ...args) {
      const made = factory(...args);
      texts.set(made, `\n${factory.name}(${textOf(args, texts).slice(1, -1).replaceAll("\n", "\n  ")})`);
      return made;
    },
    /** Under `grouping`, some nodes are renamed or put in a subsystem, unless that would hide their end. */
    regrouped(nodes, isAwaited) {
      if (!grouping) return nodes;
      const named = nodes.map((node) => (groups.oneIn(3) ? instance(node, { name: `renamed${groupCount++}` }) : node));
      const from = groups.below(nodes.length);
      const members = named.slice(from, groups.between(from + 1, nodes.length));
      if (isAwaited && members.map(traitsOf).some(({ finishes, fails }) => finishes || fails)) return named;
      return named.toSpliced(from, members.length, subsystem({ name: `group${groupCount++}`, nodes: members }));
    },
  };
  return source;
}

function sensorOf(source) {
  const { world, sensed, sample } = source;
  const [level, events] = world.bridges;
  function read({ level, events }) {
    const hash = world.sense([level.value, events]);
    return Object.fromEntries(sensed.map((one, i) => [one.name, sample(one, hash + i + world.offsetOf(one.name))]));
  }
  return source.make(input, {
    name: "sensor",
    requires: [level.as("level"), events.as("events")],
    estimates: sensed,
    read,
  });
}

function actuatorOf({ world, make }) {
  function write() {
    if (world.failures.delete(world.tick)) throw new Error("the actuator failed");
  }
  return make(output, { name: "actuator", requires: [], write });
}

/** The nodes of a seed, and all else that is known of them. `without` names the reads and parts to leave out. */
export function generated(seed, { without = [], grouping = false, first = sensorOf } = {}) {
  const source = sourceOf(seed, without, grouping);
  source.sensed = ["number", "boolean", source.pick(Object.keys(KINDS))].map(source.dimension);
  const head = first(source);
  const { sensed } = source;
  const place = { now: sensed, past: sensed, tested: sensed, depth: 1 + (seed % 4) };
  const nodes = [head, ...listOf(source, place, 1, 3)];
  const actuator = actuatorOf(source);
  return {
    ...source,
    seed,
    nodes,
    text: nodes.map((node) => source.texts.get(node)).join(""),
    model: (options = {}, list = nodes) =>
      dynamicModel([...list, actuator], { periodMs: PERIOD_MS, onWarning() {}, ...options }),
  };
}

// Every kind of requirement. A `place` lists the dimensions that may be read: `now`, in the `past`, and in a condition (`tested`).
import { clock, elapsed, fullRsh, Last, lang, Op, random, SafeLast, state, statePast, V } from "sd-logic";
import { hashOf } from "./values.js";

/** Each gives a requirement, or nothing if the place has no such read; and how to see all that its value holds. */
const READS = {
  now: ({ pick }, { now }) => [pick(now)],
  past: ({ pick, between, sample }, { past }) => {
    const sd = pick(past);
    return [sd?.past(between(1, 3), pick([Op, V(sample(sd)), SafeLast(sample(sd))]))];
  },
  last: ({ pick, between }, { now }) => [pick(now)?.past(between(1, 3), Last)],
  history: ({ pick, between }, { past }) => {
    const depth = between(1, 3);
    return [pick(past)?.history(depth), (at) => [at(1), at(depth)]];
  },
  state: ({ pick }, { now }) => {
    const sd = pick(now);
    return [sd && state([sd]), (rs) => rs.find(sd)];
  },
  statePast: ({ pick, between }, { past }) => {
    const sd = pick(past);
    return [sd && statePast([sd], between(1, 2)), (rs) => rs.find(sd)];
  },
  param: ({ pick, params }) => [pick(Object.values(params))],
  elapsed: ({ without }) => [without.has("elapsed") ? undefined : elapsed],
  clock: ({ without }) => [without.has("clock") ? undefined : clock],
  random: ({ without }) => [without.has("random") ? undefined : random, (it) => [it.next(), it.normal()]],
  fullRsh: ({ without, sensed }) => [
    without.has("fullRsh") ? undefined : fullRsh(),
    (rsh) => rsh.findPast(0, sensed[0]),
  ],
  lang: (source, place) => [langOf(source, place, (hash) => ({ hash }))],
  mapped: (source, place) => [langOf(source, place, (hash) => hash).map((hash) => hash + 1)],
};

const MIX = [...Object.keys(READS), "now", "now", "now", "past", "past", "past", "past"];

function readOf(source, place, key) {
  const kind = source.pick(MIX);
  const [entry, see = (value) => value] = READS[kind](source, place);
  if (!entry) return readOf(source, place, key);
  source.used.add(kind);
  return { entry: entry.as(key), see: (args) => see(args[key]) };
}

/** Some requirements, and the hash of their values. */
export function readsOf(source, place, most = 3) {
  const salt = source.below(1000);
  const reads = source.list(1, most, (i) => readOf(source, place, `a${i}`));
  return {
    requires: reads.map(({ entry }) => entry),
    hash: (args) => hashOf(salt, ...reads.map(({ see }) => see(args))),
  };
}

/** A lang whose value is made from the hash of what it reads. */
export function langOf(source, place, make) {
  const { requires, hash } = readsOf(source, place, 2);
  return lang({ ...(source.oneIn(4) && { name: source.name("lang") }), requires, logic: (args) => make(hash(args)) });
}

/** The place as a behaviour's conditions see it, before its tick has begun. */
export const early = (place) => ({ ...place, now: place.tested });

export function conditionOf(source, place) {
  const flag = source.pick(place.now.filter((sd) => source.kindOf(sd) === "boolean"));
  if (flag && source.oneIn(3)) return source.oneIn(3) ? flag.past(1, V(false)) : flag;
  const odds = source.between(2, 6);
  return langOf(source, place, (hash) => hash % odds === 0);
}

export function numberOf(source, place) {
  const sd = source.pick(place.now.filter((it) => source.kindOf(it) === "number"));
  return sd && source.oneIn(2) ? sd : langOf(source, place, (hash) => hash / 64);
}

export const durationOf = (source) => (source.oneIn(5) ? source.params.waitMs : 5 * source.below(12));

// Long chains of states, with no margin to follow. A wrong move goes back to the start.
import { type AnyNode, clock, dynamicModel, invariant, lang, node, type SeqModel, sd, states, V } from "sd-logic";
import { vary } from "sd-logic/verify";

const [key, stage, phase] = [sd("key", Number), sd("stage", Number), sd("phase", String)];
const CODE = [3, 1, 4, 0, 5, 2, 4, 1, 3, 5, 0, 2, 1, 4, 3, 0, 2, 5, 1, 3];
const TIMING = { periodMs: 10 };

/** A key is read once in each of its spans of ten ticks. */
const isPress = (tick: number): boolean => tick % 10 === 5;

const keypad = vary({ name: "keypad", output: key, options: [0, 1, 2, 3, 4, 5], everyMs: 100 });
const dial = vary({ name: "dial", output: key, range: [0, 12], everyMs: 100 });

function lock(keys: AnyNode, code: readonly number[]): SeqModel {
  const pressed = lang({ requires: [clock], logic: ({ clock }) => isPress(clock.tick) });
  const links = code.map((wanted, i) => {
    const right = lang({
      requires: [key, clock],
      logic: ({ key, clock }) => isPress(clock.tick) && Math.floor(key) === wanted,
    });
    const exits = [
      { when: right, to: i + 1 < code.length ? `s${i + 1}` : "open" },
      { when: pressed, to: "s0" },
    ];
    return [`s${i}`, { exits }];
  });
  const chain = { name: "lock", output: phase, initial: "s0", states: { ...Object.fromEntries(links), open: {} } };
  const shut = invariant({ name: "shut", requires: [phase], holds: ({ phase }) => phase !== "open" });
  return dynamicModel([keys, states(chain as never), shut], TIMING);
}

export const keypadLock = lock(keypad, CODE);
export const dialLock = lock(dial, CODE.slice(0, 10));

/** The same chain, as a counter within one node. */
export const counterLock = dynamicModel(
  [
    keypad,
    node({
      name: "lock",
      requires: [stage.past(1, V(0)), key, clock],
      estimates: [stage],
      logic: ({ stage, key, clock }) => ({ stage: !isPress(clock.tick) ? stage : key === CODE[stage] ? stage + 1 : 0 }),
    }),
    invariant({ name: "shut", requires: [stage], holds: ({ stage }) => stage < CODE.length }),
  ],
  TIMING,
);

// Small nodes that the core's tests share.
import { clock, dynamicModel, node, sd } from "sd-logic";

export const x = sd("x", Number);
export const y = sd("y", Number);

/** Estimates `target` as `logic` of `requires`. It is named after `target`. */
export const writer = (target, requires, logic) =>
  node({
    name: `set ${target.name}`,
    requires,
    estimates: [target],
    logic: (args) => ({ [target.name]: logic(args) }),
  });

/** x is 10, 11, 12, … */
export const count = writer(x, [clock], ({ clock }) => 10 + clock.tick);

/** The value of `target` after each of the machine's next ticks. */
export const follow = (machine, target, ticks) =>
  Array.from({ length: ticks }, () => {
    machine.tick();
    return machine.get(target);
  });

export const trace = (nodes, target, ticks, options = {}) =>
  follow(dynamicModel(nodes, options).start(), target, ticks);

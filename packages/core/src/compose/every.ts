import { Unsafe } from "../dimension/fallback.js";
import { ABSENT } from "../dimension/source.js";
import { demandWhole, MAX_DEPTH } from "../errors/arguments.js";
import type { Frame } from "../lang/frame.js";
import { type AnyNode, nodeOf, stepsOf } from "../node/node.js";
import { type Step, TOP } from "../node/step.js";
import { demandNode } from "./outline.js";

/**
 * Runs `node` on ticks 0, `n`, 2`n`, … and holds its estimates in between. It sees a model `n` times
 * slower: `clock.dtMs` is `n` periods, and `past(1)` is the value when it last ran.
 */
export function every<N extends AnyNode>(n: number, node: N): N {
  demandWhole(n, "the rate given to every", 1, MAX_DEPTH);
  demandNode(node, "the second argument of every");
  return nodeOf(node.name, node.requires, node.estimates, (scope) => {
    const stride = scope.stride * n;
    const held = node.estimates.map(scope.rename);
    // There may be nothing to hold where a history begins part of the way through a run.
    const due = (frame: Frame): boolean => frame.tick % stride === 0 || held.some((sd) => frame.find(sd, 1) === ABSENT);
    const active = scope.when ?? (() => true);
    const hold: Step = {
      name: scope.path(node.name),
      role: "hold",
      scope: { ...TOP, when: (frame) => active(frame) && !due(frame) },
      requires: held.map((sd) => sd.past(1, Unsafe)),
      results: held.map((sd) => ({ key: sd.name, sd })),
      logic: (values) => values,
    };
    return [...stepsOf(node, { ...scope, stride, when: (frame) => active(frame) && due(frame) }), hold];
  }) as N;
}

import { V } from "../dimension/fallback.js";
import type { AnySd } from "../dimension/sd.js";
import { ABSENT } from "../dimension/source.js";
import { demandOptions, demandWhole, MAX_DEPTH } from "../errors/arguments.js";
import type { Frame } from "../lang/frame.js";
import { type AnyNode, nodeOf, stepsOf, traitsOf } from "../node/node.js";
import { type Branch, gateOf, type Scope, type Step, TOP } from "../node/step.js";
import { demandNode } from "./outline.js";

const [RUN, HOLD] = [0, 1];

/**
 * Runs `node` on ticks 0, `n`, 2`n`, … and holds its estimates in between. It sees a model `n` times
 * slower: `clock.dtMs` is `n` periods, and `past(1)` is the value when it last ran. Within a state or a step,
 * ticks count from its entry. `offset` moves the turns that many ticks later.
 */
export function every<N extends AnyNode>(
  n: number,
  node: N,
  options: { readonly offset?: number | undefined } = {},
): N {
  demandWhole(n, "the rate given to every", 1, MAX_DEPTH);
  demandNode(node, "the second argument of every");
  demandOptions(options, "the options of every", "offset");
  const later = demandWhole(options.offset ?? 0, "the offset given to every", 0, n - 1);

  function expand(scope: Scope): Step[] {
    const { timeline } = scope;
    const stride = scope.stride * n;
    const offset = scope.offset + scope.stride * later;
    const needed = node.estimates.map(scope.rename);
    const lacks = (frame: Frame, sd: AnySd): boolean =>
      (timeline ? timeline.find(frame, sd, 1) : frame.find(sd, 1)) === ABSENT;
    // There is nothing to hold before its first turn, or where a history begins part of the way through a run.
    const due = (frame: Frame): boolean =>
      (timeline?.age(frame) ?? frame.tick) % stride === offset || needed.some((sd) => lacks(frame, sd));
    const gate = gateOf((frame) => (due(frame) ? RUN : HOLD));
    const branch = (index: number): Branch => ({ gate, index, parent: scope.branch });
    const steps = stepsOf(node, { ...scope, stride, offset, branch: branch(RUN) });

    const written = [...needed, ...steps.flatMap(({ results }) => results.map(({ sd }) => sd))];
    const held = [...new Map(written.map((sd) => [sd.name, sd])).values()];
    const hold: Step = {
      name: scope.path(node.name),
      role: "hold",
      scope: { ...TOP, branch: branch(HOLD), ownerOf: () => timeline },
      requires: held.map((sd) => sd.past(1, V(ABSENT))),
      results: held.map((sd) => ({ key: sd.name, sd })),
      logic: (values) => values,
    };
    const slowed = steps.map((step, i): Step => {
      const { ending } = step;
      if (i > 0 || !ending) return step;
      return { ...step, ending: { ...ending, now: (frame) => (due(frame) ? ending.now : ending.already)(frame) } };
    });
    return [...slowed, hold];
  }

  return nodeOf(node.name, node.requires, node.estimates, expand, traitsOf(node)) as N;
}

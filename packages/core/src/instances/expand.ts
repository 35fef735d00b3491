// The two steps of an `instances` in its model: one runs the members, and one collects their values.
import { type Read, readsOf, requirement } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import type { SdError } from "../errors/sd-error.js";
import type { Frame } from "../lang/frame.js";
import { freezeList } from "../lang/freeze.js";
import { perFrame } from "../lang/per-frame.js";
import type { View } from "../lang/view.js";
import { type Scope, type Step, TOP } from "../node/step.js";
import { bodyOf, type Definition } from "./body.js";
import { rosterDimension } from "./roster.js";
import { type Rows, rowsDimension } from "./rows.js";
import { membersTick } from "./tick.js";

/** What `steps` read, as the model has it: in its ticks, and with the members' dimensions as `rows`. */
const readsOfBody = (steps: readonly Step[], rows: ReadonlyMap<string, AnySd>): Read[] =>
  steps.flatMap(({ requires, scope }) =>
    readsOf(requires).map((read) => {
      const sd = scope.rename(read.sd);
      const local = rows.get(sd.name);
      return { ...read, sd: local ?? sd, ago: read.ago * scope.stride, now: read.now && !local };
    }),
  );

function collected(rows: Rows, { settings }: Frame): unknown[] {
  // It begins as an array of anything, since V8 would otherwise convert it from one of numbers to freeze it.
  const list: unknown[] = new Array(rows.length).fill(undefined);
  for (let row = 0; row < rows.length; row++) list[row] = rows[row];
  if (settings.safety === "safe") freezeList(list);
  return list;
}

export function expand(definition: Definition, scope: Scope): Step[] {
  const name = scope.path(definition.name);
  const body = bodyOf(definition, scope);
  const output = scope.rename(definition.output);
  const roster = rosterDimension(name);
  const rows = new Map(body.steps.flatMap(({ results }) => results.map(({ sd }) => [sd.name, rowsDimension(sd)])));
  // A member's failure waits for the second step, so that the log of the tick has what the members had estimated.
  const pending = perFrame((): { failure?: SdError | undefined } => ({}));
  // These steps name the model's dimensions, and count its ticks.
  const direct: Scope = { ...scope, rename: TOP.rename, stride: 1 };

  function running(steps: readonly Step[]): Step {
    const inner = readsOfBody(steps, rows);
    const depth = inner.reduce((most, { sd, ago }) => (rows.has(sd.name) ? Math.max(most, ago) : most), scope.stride);
    const tick = membersTick({ name, scope, definition, roster, steps });
    function get(outside: View): Record<string, unknown> {
      const { values, failure } = tick(outside);
      pending(outside.frame).failure = failure;
      return values;
    }
    return {
      name,
      role: "logic",
      scope: direct,
      requires: [requirement("values", { reads: [{ sd: roster, ago: depth, now: false }, ...inner], get })],
      results: [roster, ...rows.values()].map((sd) => ({ key: sd.name, sd })),
      logic: ({ values }) => values,
      members: {
        steps,
        roster: roster.name,
        flags: body.flags?.name,
        key: definition.key,
        item: body.item.name,
        collect: body.collect.name,
        output: output.name,
        withSteps: running,
      },
    };
  }

  const source = rows.get(body.collect.name) as AnySd;
  function collect(view: View): unknown[] {
    const { frame } = view;
    const { failure } = pending(frame);
    if (failure) frame.rethrow(failure);
    return collected(view.find(source, 0) as Rows, frame);
  }
  return [
    running(body.steps),
    {
      name,
      role: "logic",
      scope: direct,
      requires: [requirement("list", { reads: [{ sd: source, ago: 0, now: true }], get: collect })],
      results: [{ key: "list", sd: output }],
      logic: ({ list }) => ({ list }),
    },
  ];
}

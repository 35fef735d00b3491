import { conditionOf, durationOf } from "../behaviour/exits.js";
import type { NotCondition } from "../behaviour/messages.js";
import type { Source } from "../behaviour/types/sources.js";
import { outline } from "../compose/outline.js";
import { typed } from "../dimension/kind.js";
import type { AnyRead } from "../dimension/requirement.js";
import { type AnySd, declarationOf, isSd, type Sd, sd } from "../dimension/sd.js";
import { demand, demandFunction, demandName, demandOptions } from "../errors/arguments.js";
import type { InferringFrom, Refuse } from "../errors/refuse.js";
import { type CheckedRequires, demandRequires, type Requires } from "../lang/requires.js";
import { type AnyNode, nodeOf } from "../node/node.js";
import type { CompositeNodeOf } from "../wiring/types/composite-node.js";
import { expand, readsOfTask, type TaskDefinition } from "./expand.js";
import type { Work } from "./runner.js";
import type { WorkSignal } from "./signal.js";

/**
 * Slow work beside the ticks. It estimates `output`, `NAME/status` and `NAME/error`, the message of a rejection.
 * A result is an input: a replay takes it from the log, and calls `work` only under `runTasks`.
 */
export function task<
  const Name extends string,
  When extends Source<unknown>,
  Output extends AnySd,
  const R extends Requires = [],
  Latency extends number | Source<number> = never,
>(
  spec: {
    readonly name: Name;
    readonly requires?: CheckedRequires<Name, R>;
    /** `work` starts on each tick when this holds. */
    readonly when: Refuse<
      When extends Source<boolean> ? never : Source<unknown> extends When ? never : NotCondition<Name, "when">,
      When
    >;
    /** Holds the last result. */
    readonly output: Output;
    /** The value of `output` before the first result. */
    readonly initial: NoInfer<Output["~value"]>;
    /** A result lands no sooner than this. A flat-out run waits for it, so that it lands just then. */
    readonly latencyMs?: Latency | undefined;
    /** What a start does to the work in flight: `"restart"`, the default, aborts it, and `"ignore"` lets it finish. */
    readonly busy?: "restart" | "ignore" | undefined;
    /** Gets the values of `requires` on the tick that starts it. */
    readonly work: (
      args: { [Entry in R[number] as Entry["key"]]: Entry["~value"] },
      signal: WorkSignal,
    ) => NoInfer<Output["~value"]> | PromiseLike<NoInfer<Output["~value"]>>;
  } & InferringFrom<Name, { name?: Name; requires?: R; when?: When; output?: Output; latencyMs?: Latency | undefined }>,
): CompositeNodeOf<
  Name,
  R[number]["~reads"] | When["~reads"] | Extract<Latency, { "~reads": AnyRead }>["~reads"],
  [Output, Sd<`${Name}/status`, "idle" | "running" | "done" | "failed">, Sd<`${Name}/error`, string | undefined>]
>;
export function task(spec: Readonly<Record<string, unknown>>): AnyNode {
  demandOptions(spec, "the argument of task", "name, requires, when, output, initial, latencyMs, busy, work");
  const name = demandName(spec.name, "a task's name");
  const { busy = "restart", initial } = spec;
  const output = spec.output as AnySd;
  demand(isSd(output) && !declarationOf(output).param, `${name}'s output`, "a dimension", output);
  demand("initial" in spec, `${name}'s initial`, "the value of its output before the first result", initial);
  demand(busy === "restart" || busy === "ignore", `${name}'s busy`, '"restart" or "ignore"', busy);
  demandFunction(spec.work, `${name}'s work`);
  const checked: TaskDefinition = {
    name,
    requires: demandRequires(spec.requires ?? [], name),
    when: conditionOf(spec.when, `${name}'s when`),
    latency: durationOf(spec.latencyMs ?? 0, `${name}'s latencyMs`),
    output,
    status: sd(`${name}/status`, String),
    error: sd(`${name}/error`, typed()),
    initial,
    restarts: busy === "restart",
    work: spec.work as Work,
  };
  const estimates = [output, checked.status, checked.error];
  return nodeOf(name, outline(readsOfTask(checked)), estimates, (scope) => expand(checked, scope));
}

import { conditionOf, durationOf } from "../behaviour/exits.js";
import { outline } from "../compose/outline.js";
import { typed } from "../dimension/kind.js";
import { type AnySd, declarationOf, isSd, sd } from "../dimension/sd.js";
import { demand, demandFunction, demandName, demandOptions } from "../errors/arguments.js";
import { demandRequires } from "../lang/requires.js";
import { type AnyNode, nodeOf } from "../node/node.js";
import { type Checked, expand, readsOfTask } from "./expand.js";
import type { Work } from "./flight.js";

/** Slow work beside the ticks. It estimates `output`, `NAME/status` and `NAME/error`. */
export function task(spec: Readonly<Record<string, unknown>>): AnyNode {
  demandOptions(spec, "the argument of task", "name, requires, when, output, initial, latencyMs, busy, work");
  const name = demandName(spec.name, "a task's name");
  const { busy = "restart", initial } = spec;
  const output = spec.output as AnySd;
  demand(isSd(output) && !declarationOf(output).param, `${name}'s output`, "a dimension", output);
  demand("initial" in spec, `${name}'s initial`, "the value of its output before the first result", initial);
  demand(busy === "restart" || busy === "ignore", `${name}'s busy`, '"restart" or "ignore"', busy);
  demandFunction(spec.work, `${name}'s work`);
  const checked: Checked = {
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

// The command that runs one case again. It is as safe as the sweep was: `run` would drive the model's
// outputs, so a model that has any gets a sweep of that one case.
import { commandLine } from "@sd-logic/show/shell";
import { isOwnFault, type Value } from "../case.js";
import type { SweepPlan } from "../sweep-plan.js";
import type { Example } from "./failures.js";

const asPath = (name: string): string => (name.startsWith("-") ? `./${name}` : name);

const flag = (name: string, value: string | number | undefined): string[] =>
  value === undefined ? [] : [name, `${value}`];

/** `label` is the case's seed, or its log's name. */
export function commandOf(
  { file, options, description }: Pick<SweepPlan, "file" | "options" | "description">,
  label: number | string,
  values: Readonly<Record<string, Value>>,
  { ticks, fault }: Pick<Example, "ticks" | "fault">,
): string {
  const params = Object.entries(values);
  const sets = (spell: (text: string) => string): string[] =>
    params.flatMap(([name, value]) => ["--set", `${name}=${spell(`${value}`)}`]);
  const model = [asPath(file), ...flag("--model", options.model), ...(options.strict ? ["--strict"] : [])];
  const replaying = [...flag("--tolerance", options.tolerance), ...(options.runTasks ? ["--run-tasks"] : [])];
  const length = flag("--ticks", ticks === null ? options.ticks : Math.min(ticks + 1, options.ticks ?? 0));

  function words(): string[] {
    const isLog = typeof label === "string";
    if (!isOwnFault(fault)) {
      if (isLog && params.length === 0) return ["replay", ...model, asPath(label), ...replaying];
      if (!isLog && !description.actuates)
        return ["run", ...model, "--seed", `${label}`, ...length, "--min-ms", "0", ...sets(String)];
    }
    return [
      "sweep",
      ...model,
      ...(isLog ? ["--logs", asPath(label), ...replaying] : ["--seeds", `${label}`, ...length]),
      ...sets((text) => text.replaceAll(",", "\\,")),
      ...(options.simulated ? ["--simulated"] : []),
      ...flag("--timeout", options.timeoutMs && options.timeoutMs / 1000),
      ...flag("--memory", options.memoryMb),
    ];
  }
  return commandLine(["sd-logic", ...words()]);
}

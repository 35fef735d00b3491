// Whether a log suits today's model, and what the user should know if it only nearly does.
import { type Column, declarationOf, decodeValue, isGap, keptOf, type Plan, savedKind } from "@sd-logic/core/internal";
import { invalidLog } from "../errors.js";
import type { LoggedDimension, LogHeader } from "../format/header.js";
import { inputOf } from "../write/tick-logger.js";

/** A message lists this many names. */
const LISTED = 8;

function list(names: readonly string[]): string {
  const rest = names.length > LISTED ? ` and ${names.length - LISTED} more` : "";
  return (
    names
      .slice(0, LISTED)
      .map((name) => `"${name}"`)
      .join(", ") + rest
  );
}

export interface Fit {
  readonly warnings: readonly string[];
  /** Whether the log lacks some of the history that the model would have kept before its first tick. */
  readonly gaps: boolean;
}

const isParam = ({ sd }: Column): boolean => declarationOf(sd).param !== undefined;

/** The library's own dimensions go by the name of their behaviour or task. */
const shownName = ({ sd }: Column): string =>
  declarationOf(sd).internal ? (sd.name.split("~")[1] ?? sd.name) : sd.name;

function demandInputs(plan: Plan, logged: ReadonlyMap<string, LoggedDimension>, path: string): void {
  // A parameter that the log lacks was a constant then, and has its default now.
  const inputs = [...plan.columns].filter(([, column]) => inputOf(plan, column) !== undefined && !isParam(column));
  const lacking = inputs.filter(([name]) => logged.get(name)?.omitted !== false);
  for (const [sd, column] of lacking) {
    const node = inputOf(plan, column);
    if (declarationOf(column.sd).internal)
      throw invalidLog(`${path} lacks the results of the task ${node}. Record a run of this model.`, { node });
    const more = lacking.length > 1 ? ` It also lacks ${list(lacking.slice(1).map(([name]) => name))}.` : "";
    throw invalidLog(
      `${path} lacks "${sd}", which the model takes from the input ${node}.${more} Record a run of this model.`,
      { node, sd },
    );
  }
  for (const [sd, column] of inputs) {
    const coded = logged.get(sd)?.kind === "codec";
    if (coded === (savedKind(column) === "codec")) continue;
    throw invalidLog(
      `${path} holds the input "${sd}" ${coded ? "through a" : "with no"} codec, but the model declares ${coded ? "none" : "one"}.`,
      { sd },
    );
  }
}

/** Throws `Invalid_log` if the log cannot drive the plan. `given` has the parameters that replace the log's. */
export function fitOf(plan: Plan, header: LogHeader, path: string, given: ReadonlyMap<string, unknown>): Fit {
  const logged = new Map(header.dimensions.map((dimension) => [dimension.name, dimension]));
  demandInputs(plan, logged, path);
  const shown = header.dimensions.filter(({ internal, member }) => !(member ?? { internal }).internal);
  const dropped = shown.filter(({ name }) => !plan.columns.has(name)).map(({ name }) => name);
  if (dropped.length > 0 && dropped.length === shown.length)
    throw invalidLog(`${path} is of another model: this one estimates none of ${list(dropped)}.`);

  const pastOf = ({ sd }: Column): readonly unknown[] => logged.get(sd.name)?.past ?? [];
  const columns = [...plan.columns.values()];
  const fresh = columns.filter((column) => pastOf(column).length < Math.min(column.depth, header.firstTick));
  const read = new Set(header.nodes.flatMap(({ role, estimates }) => (role === "input" ? estimates : [])));
  const isTasks = (sd: string): boolean =>
    header.nodes.some(({ origin, estimates }) => origin === "task" && estimates.includes(sd));
  const fed = columns.filter(
    (column) => inputOf(plan, column) !== undefined && logged.has(column.sd.name) && !read.has(column.sd.name),
  );
  const computed = columns.filter(
    (column) => inputOf(plan, column) === undefined && read.has(column.sd.name) && !isTasks(column.sd.name),
  );
  const retuned = columns.filter(({ sd }) => {
    const [before, now] = [logged.get(sd.name)?.param, declarationOf(sd).param];
    return before && now && !given.has(sd.name) && !Object.is(decodeValue(before.default), now.value);
  });
  const warnings = [
    retuned.length > 0 &&
      `${path} was recorded with another default for ${list(retuned.map(shownName))}. The replay takes the log's values, unless it is given others.`,
    dropped.length > 0 && `${path} holds ${list(dropped)}, which the model no longer estimates. That is not compared.`,
    fed.length > 0 &&
      `${path} holds ${list(fed.map(({ sd }) => sd.name))} as a result, which the model now takes as an input. That is not compared.`,
    computed.length > 0 &&
      `${path} holds ${list(computed.map(shownName))} as an input, which the model now works out by itself. The log's values are compared, and not used.`,
    header.periodMs !== plan.settings.periodMs &&
      `${path} has a period of ${header.periodMs} ms, but the model's is ${plan.settings.periodMs} ms.`,
    fresh.length > 0 &&
      `${path} has too little history of ${list([...new Set(fresh.map(shownName))])} before tick ${header.firstTick}. Past reads fall back as on a first tick.`,
  ];
  return {
    warnings: warnings.filter((warning) => warning !== false),
    gaps: columns.some(
      (column) =>
        pastOf(column).length < keptOf(column, header.firstTick) ||
        (column.stamps === undefined && pastOf(column).some(isGap)),
    ),
  };
}

// The plan of a replay: the model's own, with other steps in place of its inputs and outputs.
import { type Column, type Plan, planOf, type Step } from "@sd-logic/core/internal";
import type { SdError } from "sd-logic";
import { inputOf } from "../write/tick-logger.js";

type Schema = Column["checks"]["schemas"][number];

/** A machine gives each warning once, but a player may be rewound thousands of times. */
function onceEach(onWarning: (warning: SdError) => void): (warning: SdError) => void {
  const told = new Set<string>();
  return (warning) => {
    const id = JSON.stringify([warning.code, warning.node, warning.sd]);
    if (!told.has(id)) onWarning(warning);
    told.add(id);
  };
}

/**
 * The plan that runs `steps` in place of those of `live`. `gaps` says that some history is missing, and `isLogged`
 * whether the value that is being stored comes from the log.
 */
export function replayPlanOf(steps: readonly Step[], live: Plan, gaps: boolean, isLogged: () => boolean): Plan {
  const settings = { ...live.settings, onWarning: onceEach(live.settings.onWarning) };
  const plan = planOf(steps, settings, live.sparse || gaps);
  // A logged input has been through its schema, and one that transforms must not see it twice.
  const sparing = (schema: Schema): Schema => ({
    "~standard": { validate: (value) => (isLogged() ? { value } : schema["~standard"].validate(value)) },
  });
  const columns = Array.from(plan.columns, ([name, column]): [string, Column] => {
    const schemas = inputOf(plan, column) === undefined ? [] : column.checks.schemas.map(sparing);
    const checks = schemas[0] ? { ...column.checks, schemas, converts: true as const } : column.checks;
    // Only the steps know a dimension as `Follower` declares it.
    return [name, { ...column, checks, sd: (live.columns.get(name) as Column).sd }];
  });
  return { ...plan, columns: new Map(columns) };
}

// Where a task's result came from: the tick on which it landed, and the one that began its work.
import { isObject } from "@sd-logic/core/internal";
import { startsName } from "@sd-logic/log/header";
import { type Causes, type Source, shown } from "./cause.js";
import { type Site, type Trace, UNKNOWN } from "./trace.js";

/** How many ticks back a task's last result is looked for, and the start of that. */
const TASK_SEARCH = 3000;

/** A log from a release that wrote no starts has only the task's status to go by, which does not show a restart. */
async function guessedStart(trace: Trace, { node, within }: Site, landed: number): Promise<Causes> {
  const [result = "", , status = ""] = node.estimates;
  const charts = trace.chartsOf(within);
  let start: number | undefined;
  for (let left = TASK_SEARCH; left > 0; left--) {
    const before = await trace.back(charts, start ?? landed, 1);
    if (before === undefined || shown(await trace.value(status, before)) !== shown("running")) break;
    start = before;
    if (isObject(await trace.value(result, start))) break;
  }
  return start === undefined ? [] : [{ sd: status, tick: start, note: "its work began here or was restarted later" }];
}

/** The task's status on the tick that began the work which `landed`. Beneath it is what the work was given. */
async function startCauses(trace: Trace, site: Site, landed: number): Promise<Causes> {
  const starts = startsName(site.node);
  if (!trace.dimension(starts)) return guessedStart(trace, site, landed);
  const [, , status = ""] = site.node.estimates;
  const charts = trace.chartsOf(site.within);
  const causes: Causes = [];
  let tick = await trace.back(charts, landed, 1);
  for (let left = TASK_SEARCH; tick !== undefined && left > 0; left--, tick = await trace.back(charts, tick, 1)) {
    const start = await trace.value(starts, tick);
    if (start === UNKNOWN) break;
    if (typeof start !== "string") continue;
    const { again } = JSON.parse(start) as { again?: true };
    const note = again ? "its work began again here, as its state came back" : "its work began here";
    causes.push({ sd: status, tick, note, subject: `${note} ${starts}` });
    if (!again) break;
  }
  return causes;
}

/** The start of the work that ended on `tick`, if any did. */
export async function landingCauses(trace: Trace, site: Site, tick: number): Promise<Causes> {
  const outcome = await trace.value(site.node.estimates[0] ?? "", tick);
  return isObject(outcome) ? startCauses(trace, site, tick) : [];
}

/** A task's result is an input, which its output `sd` then keeps. */
export async function taskSource(trace: Trace, site: Site, sd: string, tick: number): Promise<Source> {
  const { node, within } = site;
  const [result = "", , status = ""] = node.estimates;
  const owner = trace.ownerOf(trace.chartsOf(within), sd);
  const waiting = async (): Promise<Causes> => [{ sd: status, tick }];
  let at: number | undefined = tick;
  for (let left = TASK_SEARCH; at !== undefined; left--, at = await trace.back(owner, at, 1)) {
    const outcome = await trace.value(result, at);
    if (left === 0 || outcome === UNKNOWN)
      return { how: `from the task ${node.name}, with no new result after tick ${at}`, causes: waiting };
    if (isObject(outcome) && "value" in outcome)
      return {
        how: `the result of the task ${node.name}, which landed on tick ${at}`,
        causes: startCauses.bind(undefined, trace, site, at),
      };
    // The states of a behaviour may share the output, and the task then keeps what another of them left there.
    const given = trace.writersOf(sd).length > 1 ? (await trace.originOf(sd, at)).sites[0] : site;
    if (given && given.node !== node) {
      const kept = { sd, tick: at };
      return {
        how: `kept by the task ${node.name}, which has no newer result`,
        causes: async () => [kept, ...(await waiting())],
      };
    }
  }
  return { how: `the initial value of the task ${node.name}, which has no result yet`, causes: waiting };
}

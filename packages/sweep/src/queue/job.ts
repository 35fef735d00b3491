// A job is data from the network. Only what is checked here reaches a thread.
import { isObject } from "@sd-logic/core/internal";
import type { Batch } from "../batch.js";
import type { Case, LogFile } from "../case.js";
import { isSearchJob } from "../search/job.js";
import type { JobData } from "./protocol.js";

const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every((it) => typeof it === "string");

const isLog = (value: unknown): value is LogFile =>
  isObject(value) && typeof value.name === "string" && typeof value.hash === "string" && typeof value.size === "number";

/** The batch of a job, whose logs have no path yet. It throws unless the job is for `code`. */
export function batchOf(data: unknown, code: string): Batch {
  const job = Object(data) as JobData;
  if (job.code !== code) throw new Error(`the job's fingerprint differs from this worker's, ${code}.`);
  const { params, measures, ticks, simulated, strict, tolerance, timeoutMs } = Object(
    job.settings,
  ) as JobData["settings"];
  const isCase = (one: unknown): one is Case =>
    Array.isArray(one) && one.length === params.length + 1 && (typeof one[0] === "number" || isLog(one[0]));
  const isSound =
    [params, measures].every(isTexts) &&
    [ticks, tolerance, timeoutMs].every(Number.isFinite) &&
    [simulated, strict].every((it) => typeof it === "boolean") &&
    Array.isArray(job.cases) &&
    (job.search === undefined ? job.cases.length > 0 : isSearchJob(job.search)) &&
    job.cases.every(isCase);
  if (!isSound) throw new Error("the job is not a batch of cases.");
  const { cases, search } = job;
  const margins = job.settings.margins === true;
  const runTasks = job.settings.runTasks === true;
  const settings = { params, measures, ticks, simulated, strict, tolerance, runTasks, timeoutMs, margins };
  return { settings, cases, search };
}

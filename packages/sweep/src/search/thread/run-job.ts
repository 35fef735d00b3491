import type { Settings } from "../../batch.js";
import type { TestedModel } from "../../thread/tested-model.js";
import type { JobReport, SearchJob } from "../job.js";
import { descend } from "./descend.js";
import { explore } from "./explore.js";
import { race } from "./race.js";
import { Trials } from "./trials.js";

/** Runs one job of a search. `begin` hears the number of each trial before it runs. */
export async function runJob(
  tested: TestedModel,
  settings: Settings,
  job: SearchJob,
  begin: (trial: number) => void,
): Promise<JobReport> {
  const { strategy, lead } = job;
  const trials = new Trials(tested, settings, job, begin);
  let descent: JobReport["descent"];
  if (strategy === "race") await race(trials, lead?.from?.candidate);
  else if (strategy === "sample" || !lead) while (trials.goesOn()) await trials.run(trials.sample());
  else if (strategy !== "state" && strategy !== "combination") descent = await descend(trials, lead.key, lead.from);
  else if (lead.from) await explore(trials, strategy, lead.key, lead.from);
  return { ...trials.report(), descent };
}

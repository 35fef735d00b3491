// A task's two steps: an input that takes the result, and pure logic that does the rest.
import type { conditionOf, durationOf } from "../behaviour/exits.js";
import { V } from "../dimension/fallback.js";
import { type AnyRequirement, type Read, readsOf, recipeOf, requirement } from "../dimension/requirement.js";
import type { AnySd } from "../dimension/sd.js";
import { readsWholeHistory } from "../lang/builtins.js";
import type { Frame } from "../lang/frame.js";
import { View } from "../lang/view.js";
import type { Engine } from "../machine/engine.js";
import { type Scope, type Step, TOP } from "../node/step.js";
import { type Job, jobOf, type Outcome, outcomeOf } from "./job.js";
import { argumentsOf, type Question, questionOf } from "./question.js";
import { type PlacedTask, runnerOf, type TaskRunner, type Work } from "./runner.js";

/** A task's options, checked. */
export interface TaskDefinition {
  readonly name: string;
  readonly requires: readonly AnyRequirement[];
  readonly when: ReturnType<typeof conditionOf>;
  readonly latency: ReturnType<typeof durationOf>;
  readonly output: AnySd;
  readonly status: AnySd;
  readonly error: AnySd;
  readonly initial: unknown;
  readonly restarts: boolean;
  readonly work: Work;
}

/** What a task reads to start its work. */
export const readsOfTask = ({ requires, when, latency }: TaskDefinition): Read[] => [
  ...when.reads,
  ...readsOf(requires),
  ...latency.reads,
];

/** The place of `task` among the model's different tasks of its name. */
function variantOf(task: TaskDefinition, job: AnySd, { plan }: Engine): number {
  const namesakes = plan.steps.flatMap(({ worker }) => (worker?.job.name === job.name ? worker.definition : []));
  return [...new Set(namesakes)].indexOf(task);
}

/** The last value of one of the task's own dimensions. The mark tells this read from one that the user makes. */
function carried(key: string, sd: AnySd, first: unknown): AnyRequirement {
  const recipe = recipeOf(sd.past(1, V(first)));
  return requirement(key, { ...recipe, reads: recipe.reads.map((read) => ({ ...read, carried: true })) });
}

export function expand(task: TaskDefinition, scope: Scope): Step[] {
  const { requires, when, latency, restarts, work } = task;
  const name = scope.path(task.name);
  const [output, status, error] = [task.output, task.status, task.error].map(scope.rename) as [AnySd, AnySd, AnySd];
  const job = jobOf(name);
  const outcome = outcomeOf(name, output);
  const lastJob = recipeOf(job.past(1, V(undefined)));
  // These steps name the model's dimensions, since no `instance` may rename the internal ones.
  const direct: Scope = {
    ...scope,
    rename: TOP.rename,
    ownerOf: (sd) => (sd === job ? scope.timeline : scope.ownerOf?.(sd)),
  };
  const placed: PlacedTask = {
    name,
    job,
    outcome,
    work,
    argumentsOf: (asked, engine) => argumentsOf(asked, requires, engine, name, scope.rename),
  };
  let known: number | undefined;
  function variantIn(frame: Frame): number {
    known ??= "plan" in frame ? variantOf(task, job, frame as Engine) : undefined;
    return known ?? 0;
  }
  const runner = (frame: Frame): TaskRunner => runnerOf(frame as Engine, placed, variantIn(frame));
  /** Whether its state was entered on this tick. Leaving it aborted the work. */
  const entered = ({ frame, stride, timeline }: View): boolean => (timeline?.reach(frame) ?? stride) < stride;

  function landing(source: View): Outcome | undefined {
    // A lone `execute` has no later tick to land on.
    if (!("plan" in source.frame)) return undefined;
    const own = runner(source.frame);
    own.follow();
    return entered(source) ? undefined : own.landing();
  }

  function nextJob(source: View): Job | undefined {
    const { frame, stride } = source;
    const view = new View(frame, name, scope);
    const variant = variantIn(frame);
    const start = (question: Question): Job => ({
      ...question,
      due: frame.tick + Math.max(stride, latency.ticks(view)),
      ...(variant > 0 && { variant }),
    });
    const last = source.find(outcome, 0) ? undefined : (lastJob.get(source) as Job | undefined);
    const running = (last?.variant ?? 0) === variant ? last : undefined;
    if (when.holds(view) && (restarts || !running)) return start(questionOf(requires, view, scope.rename));
    return running && entered(source) ? { ...start(running), again: true } : running;
  }

  const reads = [...lastJob.reads, ...readsOfTask(task).map((read) => ({ ...read, sd: scope.rename(read.sd) }))];
  return [
    {
      name,
      role: "input",
      origin: "task",
      scope: direct,
      requires: [requirement("outcome", { reads: [], get: landing })],
      results: [{ key: "outcome", sd: outcome }],
      logic: ({ outcome }) => ({ outcome }),
      worker: {
        job,
        definition: task,
        answerWith(frame, answer) {
          runner(frame).standIn = answer;
        },
        ready: (frame, signal) => runner(frame).ready(signal),
        stop: (frame) => runner(frame).stop(),
      },
    },
    {
      name,
      role: "logic",
      scope: direct,
      requires: [
        outcome.as("outcome"),
        requirement("job", { reads, whole: readsWholeHistory(requires), get: nextJob }),
        carried("output", output, task.initial),
        carried("status", status, "idle"),
        carried("error", error, undefined),
      ],
      results: Object.entries({ output, status, error, job }).map(([key, sd]) => ({ key, sd })),
      logic({ job, output, status, error, ...rest }) {
        const outcome = rest.outcome as Outcome | undefined;
        const or = (resting: unknown): unknown => (job ? "running" : resting);
        if (!outcome) return { output, status: or(status === "running" ? "idle" : status), error, job };
        if ("value" in outcome) return { output: outcome.value, status: or("done"), error: undefined, job };
        return { output, status: or("failed"), error: outcome.error, job };
      },
    },
  ];
}

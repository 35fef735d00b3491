import { resolve } from "node:path";
import { type LogReader, openLog, Replay } from "@sd-logic/log/internal";
import { printable } from "@sd-logic/show/text";
import type { ModelFlags } from "../flags/options.js";
import { loadModel } from "../load/load-model.js";
import { BadCall, EXIT } from "../output/exit.js";
import { count, explain, report, runToExit, warn } from "../output/outcome.js";
import { withProgress } from "../output/status.js";
import { Changes } from "./changes.js";
import { nextSave } from "./watch.js";

export interface ReplayFlags extends ModelFlags {
  readonly tolerance?: number;
  readonly follow?: boolean;
  readonly runTasks?: boolean;
  readonly from?: number;
  readonly to?: number;
  readonly watch?: boolean;
}

/** Status 0 must mean that the log matched, whatever the model's file does to the process. It returns its undoing. */
function guardVerdict(): () => void {
  function interrupted(): void {
    console.error("error: the model's code ended the process before the replay had finished.");
    process.exitCode = EXIT.problems;
  }
  process.on("exit", interrupted);
  // Such as from a port that the file opens as it loads. No tick depends on it, since the inputs come from the log.
  process.on("uncaughtException", (error) => warn(`outside the replay: ${explain(error)}`));
  return () => process.off("exit", interrupted);
}

/** Such as "Replayed 50 ticks (100 to 149) with kp=0.8". */
function headline({ machine, from }: Replay, flags: ReplayFlags, params: object): string {
  const isPart = (flags.from ?? flags.to) !== undefined && machine.ticks > from;
  const part = isPart ? ` (${from} to ${machine.ticks - 1})` : "";
  const settings = Object.entries(params).map(([name, value]) => `${name}=${value}`);
  return printable(
    `Replayed ${count(machine.ticks - from, "tick")}${part}${settings.length > 0 ? ` with ${settings.join(", ")}` : ""}`,
  );
}

/** How well a replay with no difference matches its log. */
function closeness({ followed }: Replay, { header }: LogReader, tolerance: number | undefined): string {
  if (followed === 0) return tolerance ? `within ${tolerance}` : "to the bit";
  const engine = printable(header.engine ?? "the log");
  return `${tolerance ? `within ${tolerance}, ` : ""}but for rounding: ${count(followed, "value")} followed ${engine}`;
}

/** Replays once, and prints the outcome. It resolves to whether it wrote a log. */
async function play(
  file: string,
  log: LogReader,
  flags: ReplayFlags,
  onSource?: (path: string) => void,
): Promise<boolean> {
  const { tolerance, follow, runTasks, from, to } = flags;
  const { model, params, record } = await loadModel(file, flags, onSource);
  // With other parameters, or while the code is being edited, a difference is what was asked for.
  const isWhatIf = flags.watch || flags.set !== undefined || flags.params !== undefined;
  const changes = new Changes();
  const onDifference = isWhatIf || record ? changes.add.bind(changes) : undefined;
  const session = await Replay.open(model, log, {
    from,
    to,
    params,
    tolerance,
    follow,
    runTasks,
    record,
    onDifference,
    onWarning: warn,
  });
  const errors: unknown[] = [];
  await withProgress(
    "Replaying",
    () => log.progress,
    () => session.run(),
  ).catch((error) => errors.push(error));

  const head = headline(session, flags, params);
  if (changes.size > 0) {
    const verdict = `${head}: ${count(changes.size, "dimension")} changed.`;
    console.log([verdict, ...changes.table(log.header)].join("\n"));
  } else if (errors.length === 0) console.log(`${head}: every value matches ${closeness(session, log, tolerance)}.`);
  process.exitCode = changes.size > 0 ? EXIT.problems : EXIT.ok;

  const [error] = errors as [Error];
  if (changes.size > 0 && !isWhatIf) {
    if (errors.length > 0) warn(`The replay then stopped: ${error.message}`);
    report(session.diverged);
  } else if (errors.length > 0) {
    report(error);
    if (session.failure && session.failure.message === error.message)
      console.error("The recorded run failed in the same way.");
  }
  if (session.recorded) console.error(`Recorded to ${flags.record}.`);
  return session.recorded;
}

/** Replays on each save, until the process is ended. The log may be recorded anew meanwhile, but must be there at first. */
async function watch(file: string, path: string, flags: ReplayFlags): Promise<never> {
  await (await openLog(path)).close();
  const sources = new Set([resolve(file), resolve(flags.params ?? file)]);
  for (let force = flags.force === true; ; ) {
    const [since, began] = [Date.now(), performance.now()];
    const recorded = await openLog(path)
      .then((log) => play(file, log, { ...flags, force }, (source) => sources.add(source)).finally(() => log.close()))
      .catch(report);
    // The recording is this command's own from now on.
    force ||= recorded === true;
    console.error(
      `That took ${Math.round(performance.now() - began)} ms. Watching ${count(sources.size, "file")}; Ctrl-C stops.`,
    );
    await nextSave([...sources], since);
    console.error("");
  }
}

export function replay(file: string, path: string, flags: ReplayFlags): Promise<never> {
  return runToExit(async () => {
    const { from = 0, to = Infinity } = flags;
    if (from > to) throw new BadCall(`--from ${from} is after --to ${to}.`);
    await (flags.watch ? watch(file, path, flags) : play(file, await openLog(path), flags));
  }, guardVerdict());
}

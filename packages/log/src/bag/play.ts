import {
  type Attachment,
  demand,
  demandFunction,
  demandOptions,
  engineOf,
  isModel,
  isObject,
  recipeOf,
} from "@sd-logic/core/internal";
import type { AnyNode, AnyRequirement, Machine, Recorder, RunOptions, SeqModel } from "sd-logic";
import { recordingFailed } from "../errors.js";
import { demandPath, type Path } from "../path.js";
import { mayReplace } from "../write/rollover.js";
import type { Target } from "../write/tick-logger.js";
import { type Bridge, FedBridge } from "./fed-bridge.js";
import { Feeder } from "./feeder.js";
import { openBag } from "./open.js";
import { Timeline } from "./timeline.js";
import { select } from "./topics.js";

/** The options of {@link playMcap}. `record` and `signal` are those of `run`. */
export interface PlayOptions extends Pick<RunOptions, "record" | "signal"> {
  /** For each topic to play, the bridge that takes its messages: one made by `latest` or `queue`. */
  readonly topics: Readonly<Record<string, AnyRequirement & { readonly push: (message: never) => void }>>;
  /** Where to begin, which becomes tick 0: a number of milliseconds from the bag's start, or a log time as a bigint of nanoseconds. */
  readonly from?: number | bigint | undefined;
  /** Where to end, in the same terms. A message at either end is played. */
  readonly to?: number | bigint | undefined;
  /** Seeds every node's `random`. 0 by default. */
  readonly seed?: number | undefined;
  /** Values of parameters, by name. */
  readonly params?: Readonly<Record<string, number | boolean | string>> | undefined;
  /** Hears that a part of the bag is missing, or that its clock jumped. The default prints it with `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

function demandPlayOptions(options: PlayOptions): void {
  demandOptions(options, "the options of playMcap", "topics, from, to, record, seed, params, signal, onWarning");
  const { topics, from, to, record, signal, onWarning } = options;
  const isTable = isObject(topics) && !Array.isArray(topics) && Object.keys(topics).length > 0;
  demand(isTable, "topics", 'an object such as { "/odom": bridge }', topics);
  for (const [topic, bridge] of Object.entries(topics)) {
    const isBridge = typeof bridge?.push === "function" && recipeOf(bridge);
    demand(isBridge, `topics[${JSON.stringify(topic)}]`, "what latest or queue returned", bridge);
  }
  for (const [name, time] of Object.entries({ from, to })) {
    const isTime = time === undefined || ((typeof time === "number" || typeof time === "bigint") && time >= 0);
    demand(isTime, name, "milliseconds from the bag's start, or a log time as a bigint of nanoseconds", time);
  }
  demand(record === undefined || typeof record?.["~attach"] === "function", "record", "made by recordTo", record);
  demand(signal === undefined || typeof signal?.addEventListener === "function", "signal", "an AbortSignal", signal);
  demandFunction(onWarning, "onWarning", true);
}

/** A flat-out run, with the bag attached as a recorder is: it does its work between ticks. */
async function runOn(machine: Machine, feeder: Feeder, { record, signal }: PlayOptions): Promise<void> {
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  async function attach(): Promise<Attachment> {
    await feeder.start();
    const recording = await record?.["~attach"](machine);
    return {
      ready(running) {
        if (feeder.hasEnded()) return Promise.resolve(abort());
        const pause = recording?.ready?.(running);
        return pause ? pause.then(() => feeder.feed()) : feeder.feed();
      },
      close: async () => recording?.close(),
    };
  }
  if (signal?.aborted) abort();
  signal?.addEventListener("abort", abort);
  try {
    await machine.run({ minMs: 0, signal: stop.signal, record: { "~attach": attach } satisfies Recorder });
  } finally {
    signal?.removeEventListener("abort", abort);
    await feeder.close();
  }
}

/**
 * Runs `model` flat out on another program's recording: an MCAP file, or a folder of them, with ROS 2 or JSON messages.
 * Each message is pushed into its topic's bridge before the first tick at or after its time, and `ageMs` is in the
 * bag's time. It resolves to the machine once the last message has been taken. A topic that the bag lacks is
 * `Invalid_argument`, and what cannot be read is `Invalid_log`.
 */
export async function playMcap<L extends readonly AnyNode[]>(
  model: SeqModel<L>,
  path: Path,
  options: PlayOptions,
): Promise<Machine<L>> {
  demand(isModel(model), "the first argument of playMcap", "a model", model);
  const given = demandPath(path, "the bag to play");
  demandPlayOptions(options);
  const { topics, from, to, record, signal: _, onWarning = console.warn, ...start } = options;
  const machine = model.start(start);
  const engine = engineOf(machine);
  const { periodMs } = engine.settings;
  demand(periodMs > 0, "the model's periodMs", "above 0, to give each message its tick", periodMs);

  const bag = await openBag(given, onWarning);
  const bridges = new Map<Bridge, FedBridge>();
  try {
    const target = (record as { "~target"?: Target } | undefined)?.["~target"];
    if (target && bag.files.some((file) => mayReplace(target, file.path)))
      throw recordingFailed(`${target.path} is the bag that is being played. Name another file.`);
    const selections = await select(bag, Object.keys(topics));
    const timeline = await Timeline.of(bag, periodMs, { from, to });
    for (const warning of timeline.warnings()) onWarning(warning);
    for (const bridge of new Set(Object.values(topics))) bridges.set(bridge, new FedBridge(bridge, engine));
    const byTopic = new Map(Object.entries(topics).map(([topic, bridge]) => [topic, bridges.get(bridge) as FedBridge]));
    await runOn(machine, new Feeder(selections, timeline, byTopic, engine, onWarning), options);
  } finally {
    for (const fed of bridges.values()) fed.release();
    await bag.close();
  }
  return machine;
}

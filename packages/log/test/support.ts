import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { McapIndexedReader, TempBuffer } from "@mcap/core";
import { loadDecompressHandlers } from "@mcap/support";
import { clock, dynamicModel, input, node, random, sd, typed, V } from "sd-logic";
import { recordTo } from "sd-logic/log";
import { folder } from "../../../test/support/project.js";
import { openLog } from "../src/internal.js";

export const newPath = () => join(folder(), "run.mcap");

/** A node with one estimate, whose logic returns the bare value. */
export const one = (name, requires, estimate, logic) =>
  node({ name, requires, estimates: [estimate], logic: (args) => ({ [estimate.name]: logic(args) }) });

/** An input with one estimate. `read` is given the tick. */
export const source = (name, estimate, read, hooks = {}) =>
  input({
    name,
    requires: [clock],
    estimates: [estimate],
    read: ({ clock }) => ({ [estimate.name]: read(clock.tick) }),
    ...hooks,
  });

export const push = sd("push", Number, { unit: "N" });
export const x = sd("x", Number, { unit: "m" });
export const far = sd("far", Boolean);
export const thing = sd("thing", typed());

export const sense = source("sense", push, () => Math.random());
export const move = one("move", [x.past(2, V(0)), push, random], x, ({ x, push, random }) => x + push + random.next());
export const judge = one("judge", [x], far, ({ x }) => x > 5);
export const modelOf = (...nodes) => dynamicModel(nodes, { periodMs: 20 });
export const cart = modelOf(sense, move, judge);

export async function recorded(model, ticks, options = {}) {
  const path = newPath();
  await model.run({ ticks, seed: 7, minMs: 0, record: recordTo(path, options) });
  return path;
}

/** All that a log gives before it ends or fails. */
export async function readAll(path, range = {}) {
  const read = { ticks: [], warnings: [], header: undefined, error: undefined };
  let log: Awaited<ReturnType<typeof openLog>> | undefined;
  try {
    log = await openLog(path);
    read.header = log.header;
    for await (const tick of log.ticks(range)) read.ticks.push(tick);
    read.warnings = log.warnings;
  } catch (error) {
    read.error = error;
  }
  await log?.close();
  return read;
}

export function saved(bytes, path = newPath()) {
  // ext4 flushes a file that is overwritten to the disk, which a loop of thousands would wait for.
  rmSync(path, { force: true });
  writeFileSync(path, bytes);
  return path;
}

/** A file as other programs read it: by its index. */
export async function readIndexed(path) {
  const reader = await McapIndexedReader.Initialize({
    readable: new TempBuffer(readFileSync(path)),
    decompressHandlers: await loadDecompressHandlers(),
  });
  const messages = [];
  for await (const message of reader.readMessages())
    messages.push({ ...message, json: JSON.parse(Buffer.from(message.data).toString()) });
  return { reader, messages };
}

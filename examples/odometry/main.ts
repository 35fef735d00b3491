// npm run odometry -- [BAG] [--topic /odom] [--record run.mcap]. With no bag, it makes one of a robot that drives a circle.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { playMcap, recordTo } from "sd-logic/log";
import { writeCircle } from "./simulate.js";
import tracker, { drift, odometry, pose, travelled } from "./tracker.js";

const scratch = await mkdtemp(join(tmpdir(), "odometry-"));
try {
  const options = { topic: { type: "string", default: "/odom" }, record: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const bag = positionals[0] ?? join(scratch, "circle.mcap");
  if (positionals.length === 0) await writeCircle(bag, 20);

  const machine = await playMcap(tracker, bag, {
    topics: { [values.topic]: odometry },
    record: values.record === undefined ? undefined : recordTo(values.record),
  });

  const { x, y } = machine.get(pose);
  console.log(
    `${machine.ticks} ticks. Travelled ${machine.get(travelled).toFixed(2)} m, to (${x.toFixed(2)}, ${y.toFixed(2)}).`,
  );
  console.log(`That is ${machine.get(drift).toFixed(3)} m from where the robot says it is.`);
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = 2;
} finally {
  await rm(scratch, { recursive: true });
}

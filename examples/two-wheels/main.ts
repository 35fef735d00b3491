// Runs the robot flat out in Node.js, through all three modes.
import robot, { modeSwitch, pointer } from "./robot.js";
import { statusOf } from "./status.js";

const machine = robot.start({ seed: 1 });

async function drive(seconds: number): Promise<void> {
  await machine.run({ ticks: (seconds * 1000) / robot.periodMs, minMs: 0 });
  console.log(statusOf(machine));
}

for (let leg = 0; leg < 6; leg++) await drive(5);
pointer.push({ x: 0, y: 1.5 });
modeSwitch.push("visit");
await drive(10);
modeSwitch.push("follow");
await drive(10);
modeSwitch.push("stop");
await drive(2);

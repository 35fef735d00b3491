// Runs the robot flat out in Node.js, and tells each change of phase or score. Its argument is the seed.
import { lang, Op } from "sd-logic";
import { phase, score } from "./dimensions.js";
import robot from "./model.js";
import { statusOf } from "./status.js";

const changed = lang({
  requires: [phase, phase.past(1, Op).as("was"), score, score.past(1, Op).as("had")],
  logic: ({ phase, was, score, had }) => phase !== was || score !== had,
});

const machine = robot.start({ seed: Number(process.argv[2] ?? 1) });
do {
  await machine.run({ until: changed, minMs: 0 });
  console.log(statusOf(machine));
} while (machine.get(phase) !== "parked");

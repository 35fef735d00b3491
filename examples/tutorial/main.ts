import robot from "./robot.js";

await robot.run({ ticks: 100, seed: 1 });

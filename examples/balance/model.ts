// The robot in the wind, and what must be true of it.
import { model, node, sd } from "sd-logic";
import { above, below, eventually, goal, implies, rule, vary } from "sd-logic/verify";
import { controller, MARK } from "./controller.js";
import { position, tilt, wind } from "./dimensions.js";
import { PERIOD_MS, plant } from "./plant.js";

const lean = sd("lean", Number, { unit: "°" });
const measure = node({
  name: "measure",
  requires: [tilt],
  estimates: [lean],
  logic: ({ tilt }) => ({ lean: Math.abs(tilt) }),
});

const gusts = vary({ name: "gusts", output: wind, range: [-3, 3], everyMs: 100 });

const upright = rule({ name: "upright", holds: below(lean, 45) });
const recovers = rule({ name: "recovers", holds: implies(above(lean, 12), eventually(below(lean, 10), [0, 2000])) });
const arrives = goal({ name: "arrives", reached: above(position, MARK / 2) });

export default model([gusts, plant, controller, measure, upright, recovers, arrives], { periodMs: PERIOD_MS });

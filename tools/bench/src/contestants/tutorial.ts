// The tutorial's robot, without its printing.
import type { Contestant } from "../race.js";
import { type Manner, modelContestant } from "./library.js";

export const TUTORIAL = `import { model, node, random, sd, V } from "sd-logic";

const x = sd("x", Number);
const v = sd("v", Number);
const lightOn = sd("lightOn", Boolean);

const updateV = node({
  name: "updateV",
  requires: [v.past(1, V(0)), random],
  estimates: [v],
  logic: ({ v, random }) => ({ v: v + 0.1 + random.range(-0.5, 0.5) }),
});

const updateX = node({
  name: "updateX",
  requires: [x.past(1, V(0)), v],
  estimates: [x],
  logic: ({ x, v }) => ({ x: x + v }),
});

const light = node({ name: "light", requires: [x], estimates: [lightOn], logic: ({ x }) => ({ lightOn: x > 50 }) });

export default model([updateV, updateX, light]);
`;

export const tutorial = (name: string, manner: Manner = {}): Contestant =>
  modelContestant(name, TUTORIAL, ["v", "x", "lightOn"], manner);

/** It borrows the library's generator, in order to draw the same numbers. */
export const tutorialByHand: Contestant = {
  name: "By hand",
  source: `import { randomOf } from "../../../packages/core/src/lang/random.js";
const robot = { tick: 0, attempt: 0, v: 0, x: 0, lightOn: false };
const random = randomOf(1, "updateV", robot);
function tick() {
  robot.v = robot.v + 0.1 + random.range(-0.5, 0.5);
  robot.x += robot.v;
  robot.lightOn = robot.x > 50;
  robot.attempt = ++robot.tick;
}
export default {
  run(ticks) { for (let i = 0; i < ticks; i++) tick(); },
  values: () => [robot.v, robot.x, robot.lightOn],
};`,
};

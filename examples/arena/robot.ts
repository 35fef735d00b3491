// The whole robot. It knows nothing of Node.js or the browser.
import { elapsed, Hold, input, invariant, latest, model, sd, states, subsystem, typed } from "sd-logic";
import { BALLS, ROBOT_RADIUS, roomAt } from "./arena.js";
import { emergency, pose, rocks, score, speed, turn } from "./dimensions.js";
import { missionWith } from "./mission.js";
import type { Planner } from "./route.js";
import { nextPlace } from "./skills.js";
import { world } from "./world.js";

/** The operator pushes `true` to stop the robot, and `false` to let it go on. */
export const stopButton = latest(false);

export const DEADLINE_MS = 180_000;

const operator = input({
  name: "operator",
  requires: [stopButton],
  estimates: [emergency],
  read: ({ latest }) => ({ emergency: latest.value }),
});

const noCollision = invariant({
  name: "noCollision",
  requires: [pose, rocks],
  holds: ({ pose, rocks }) => roomAt(pose, rocks) > ROBOT_RADIUS,
});

const obeysStop = invariant({
  name: "obeysStop",
  requires: [emergency, speed, turn],
  holds: ({ emergency, speed, turn }) => !emergency || (speed === 0 && turn === 0),
});

// Within "running", whose clock is paused with it, so that the time spent stopped does not count.
const homeInTime = invariant({
  name: "homeInTime",
  requires: [elapsed, score],
  holds: ({ elapsed, score }) => elapsed.ms < DEADLINE_MS || score === BALLS,
});

export function robotWith(planner: Planner) {
  const supervisor = states({
    name: "supervisor",
    output: sd("mode", typed<"running" | "stopped">()),
    initial: "running",
    // The wheels rest unless something drives them, and the claw keeps its ball.
    otherwise: { speed: 0, turn: 0, lowering: false, gripping: Hold(false), phase: "stopped", route: Hold([]) },
    exits: [{ when: emergency, to: "stopped", pause: true }],
    states: {
      running: { run: subsystem({ name: "work", nodes: [nextPlace, missionWith(planner), homeInTime] }) },
      // The machine's own exit holds it here for as long as the button is down.
      stopped: { exits: [{ afterMs: 0, to: "running" }] },
    },
  });
  return model([operator, world, supervisor, noCollision, obeysStop], { periodMs: 20 });
}

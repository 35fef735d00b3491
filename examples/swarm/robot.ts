// One robot, written as if it were the only one.
import { clock, invariant, lang, node, Op, states, subsystem, V } from "sd-logic";
import { pid } from "sd-logic/estimators";
import { courseTo, SIGHT, safeSpeed } from "./avoid.js";
import { course, here, neighbours, order, phase, report, robots, speed, turnRate } from "./dimensions.js";
import { distance, distanceSquared, RADIUS } from "./floor.js";

const locate = node({
  name: "locate",
  requires: [order, report.past(1, Op)],
  estimates: [here],
  logic: ({ order, report }) => ({
    here: report ?? { ...order.entrance, heading: order.entrance.x < 0 ? 0 : Math.PI },
  }),
});

const look = node({
  name: "look",
  requires: [order, here, robots.past(1, V([]))],
  estimates: [neighbours],
  logic: ({ order, here, robots }) => ({
    neighbours: robots.filter((other) => distanceSquared(here, other) < SIGHT * SIGHT && other.id !== order.id),
  }),
});

const keepsClear = invariant({
  name: "keepsClear",
  requires: [here, neighbours],
  holds: ({ here, neighbours }) => neighbours.every((other) => distance(here, other) > 2 * RADIUS),
});

const turn = pid({
  name: "turn",
  setpoint: course,
  measured: lang({ requires: [here], logic: ({ here }) => here.heading }),
  output: turnRate,
  kp: 6,
  ki: 1,
  min: -5,
  max: 5,
  wrap: [-Math.PI, Math.PI],
});

function driveTo(place: "station" | "exit") {
  const steer = node({
    name: "steer",
    requires: [order, here, neighbours, clock],
    estimates: [course, speed],
    logic: ({ order, here, neighbours, clock }) => {
      const course = courseTo(order[place], here, neighbours);
      const aligned = Math.max(0, Math.cos(course - here.heading));
      return { course, speed: aligned * safeSpeed(here, neighbours, clock.dtMs / 1000) };
    },
  });
  return subsystem({ name: "drive", nodes: [steer, turn] });
}

const isAt = (place: "station" | "exit") =>
  lang({
    name: `at ${place}`,
    requires: [order, here],
    logic: ({ order, here }) => distance(here, order[place]) < 0.6,
  });

const errand = states({
  name: "errand",
  output: phase,
  initial: "arrive",
  otherwise: { speed: 0, turnRate: 0 },
  states: {
    arrive: { run: driveTo("station"), exits: [{ when: isAt("station"), to: "work" }] },
    work: { exits: [{ afterMs: 4000, to: "leave" }] },
    leave: { run: driveTo("exit"), exits: [{ when: isAt("exit"), to: "gone" }] },
    gone: { final: true },
  },
});

const move = node({
  name: "move",
  requires: [order, here, phase, speed, turnRate, clock],
  estimates: [report],
  logic: ({ order, here, phase, speed, turnRate, clock }) => {
    const seconds = clock.dtMs / 1000;
    const x = here.x + speed * seconds * Math.cos(here.heading);
    const y = here.y + speed * seconds * Math.sin(here.heading);
    return { report: { id: order.id, phase, x, y, heading: here.heading + turnRate * seconds } };
  },
});

export const robot = subsystem({ name: "robot", nodes: [locate, look, keepsClear, errand, move] });

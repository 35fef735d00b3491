/** The source of a model with a machine, a sequence, a task and parameters, which drives round a field. */
export const ROVER = `
import { clock, dynamicModel, node, param, sd, sequence, states, task, typed, V } from "sd-logic";

const speed = param("speed", 1.2, { range: [0, 3], unit: "m/s" });
const gain = param("gain", 2, { range: [0, 8] });
const halt = param("halt", false);
const label = param("label", "rover");

const pose = sd("pose", typed<{ x: number; y: number; heading: number }>(), { unit: "m" });
const goal = sd("goal", typed<{ x: number; y: number }>(), { unit: "m" });
const distance = sd("distance", Number, { unit: "m" });
const arrived = sd("arrived", Boolean);
const drive = sd("drive", Number, { unit: "m/s" });
const turn = sd("turn", Number, { unit: "rad/s" });
const phase = sd("phase", typed<"choose" | "fetch" | "stopped">());
const title = sd("title", String);
const wanted = sd("wanted", Boolean);
const home = { x: 0, y: 0, heading: 0 };

const body = node({
  name: "body",
  requires: [clock, pose.past(1, V(home)), drive.past(1, V(0)), turn.past(1, V(0)), label],
  estimates: [pose, title],
  logic: ({ clock, pose: { x, y, heading }, drive, turn, label }) => {
    const dt = clock.dtMs / 1000;
    const moved = { x: x + drive * dt * Math.cos(heading), y: y + drive * dt * Math.sin(heading) };
    return { pose: { ...moved, heading: heading + turn * dt }, title: label };
  },
});
const want = node({
  name: "want",
  requires: [phase.past(1, V("choose")), phase.past(2, V("stopped")).as("before")],
  estimates: [wanted],
  logic: ({ phase, before }) => ({ wanted: phase === "choose" && before !== "choose" }),
});
const planner = task({
  name: "planner",
  requires: [clock],
  when: wanted,
  output: goal,
  initial: { x: 1, y: 0 },
  latencyMs: 100,
  work: async ({ clock }) => ({ x: 1.5 * Math.cos(clock.tick), y: Math.sin(clock.tick) }),
});
const gauge = node({
  name: "gauge",
  requires: [pose, goal],
  estimates: [distance, arrived],
  logic: ({ pose, goal }) => {
    const distance = Math.hypot(goal.x - pose.x, goal.y - pose.y);
    return { distance, arrived: distance < 0.15 };
  },
});
const steer = node({
  name: "steer",
  requires: [pose, goal, distance, speed, gain],
  estimates: [drive, turn],
  logic: ({ pose, goal, distance, speed, gain }) => {
    const off = Math.atan2(goal.y - pose.y, goal.x - pose.x) - pose.heading;
    return { drive: Math.min(speed, 2 * distance) * Math.max(0, Math.cos(off)), turn: gain * Math.atan2(Math.sin(off), Math.cos(off)) };
  },
});
const fetch = sequence({
  name: "fetch",
  steps: [
    { name: "approach", run: steer, until: arrived, forMs: 5000 },
    { name: "grab", forMs: 600 },
  ],
});
const mission = states({
  name: "mission",
  output: phase,
  initial: "choose",
  otherwise: { drive: 0, turn: 0 },
  exits: [{ when: halt, to: "stopped" }],
  states: {
    choose: { exits: [{ afterMs: 800, to: "fetch" }] },
    fetch: { run: fetch, exits: [{ done: true, to: "choose" }] },
    stopped: { exits: [{ afterMs: 0, to: "choose" }] },
  },
});

export default dynamicModel([body, want, planner, gauge, mission], { periodMs: 20 });
`;

// A mass under PID control, with a lagging motor, a steady load and a noisy sensor.
import { model, node, param, random, sd, V } from "sd-logic";

const [x, v, force, sum, cost] = [
  sd("x", Number),
  sd("v", Number),
  sd("force", Number),
  sd("sum", Number),
  sd("cost", Number),
];
const DT = 0.02;

const servo = node({
  name: "servo",
  requires: [
    x.past(1, V(0)),
    v.past(1, V(0)),
    force.past(1, V(0)),
    sum.past(1, V(0)),
    param("kp", 1),
    param("kd", 1),
    param("ki", 1),
    random,
  ],
  estimates: [x, v, force, sum, cost],
  logic({ x, v, force, sum, kp, kd, ki, random }) {
    const error = 1 - x + 0.01 * random.normal();
    const command = kp * error + ki * sum - kd * (v + 0.05 * random.normal());
    return {
      x: x + v * DT,
      v: v + (force - 0.5) * DT,
      force: force + (command - force) * 0.2,
      sum: sum + error * DT,
      cost: Math.abs(1 - x) + 0.01 * command ** 2,
    };
  },
});

export default model([servo]);

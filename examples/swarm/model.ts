// The swarm: a list of orders, and a robot for each. The `sd-logic` command takes this file.
import { instances, model, node, random, V } from "sd-logic";
import { admitted, crowd, order, orders, report, robots } from "./dimensions.js";
import { distance, HEIGHT, RADIUS, WIDTH } from "./floor.js";
import { robot } from "./robot.js";

/** Drops the orders of those who have gone, and admits one more if the floor and the entrance have room. */
const dispatch = node({
  name: "dispatch",
  requires: [orders.past(1, V([])), robots.past(1, V([])), admitted.past(1, V(0)), crowd, random],
  estimates: [orders, admitted],
  logic: ({ orders, robots, admitted, crowd, random }) => {
    const open = orders.filter((_, place) => robots[place]?.phase !== "gone");
    const side = random.next() < 0.5 ? -1 : 1;
    const at = (x: number) => ({ x: x * (WIDTH / 2 - 0.5), y: random.range(-1, 1) * (HEIGHT / 2 - 1) });
    const next = { id: `r${admitted}`, entrance: at(side), station: at(random.range(-0.8, 0.8)), exit: at(-side) };
    const hasRoom = open.length < crowd && robots.every((other) => distance(other, next.entrance) > 4 * RADIUS);
    return hasRoom ? { orders: [...open, next], admitted: admitted + 1 } : { orders: open, admitted };
  },
});

const fleet = instances({
  name: "fleet",
  of: orders,
  key: "id",
  item: order,
  run: robot,
  collect: report,
  output: robots,
});

export default model([dispatch, fleet], { periodMs: 50 });

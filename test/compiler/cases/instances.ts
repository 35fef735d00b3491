const PARTS = `
import { instances } from "sd-logic";
type Order = { id: string; to: number; rush: boolean };
const [orders, order, xs] = [sd("orders", typed<readonly Order[]>()), sd("order", typed<Order>()), sd("xs", typed<readonly number[]>())];
const source = input({ name: "source", estimates: [orders], read: () => ({ orders: [] }) });
const aim = node({ name: "aim", requires: [order, xs.past(1, V([]))], estimates: [v], logic: ({ order }) => ({ v: order.to }) });
const robot = subsystem({ name: "robot", nodes: [aim, updateX] });
const spec = { name: "fleet", of: orders, key: "id", item: order, run: robot, collect: x, output: xs } as const;`;

export const members = {
  "an instances reads what its body does not estimate, and hides the rest": `${PARTS}
const fleet = instances(spec);
model([source, fleet]).start().get(xs)[0]?.toFixed();
model([fleet, source]);
//     ~~~~~ Premature_sd_req: fleet requires "orders" before source estimates it.
model([source, fleet, light]);
//                    ~~~~~ Never_written_req: light requires "x"
model([source, instances({ ...spec, run: updateX })]);
//             ~~~~~~~~~ Never_written_req: fleet requires "v"`,
  "each mistake in an instances is one error, and none in the model": `${PARTS}
model([source, instances({ ...spec, key: "rush" })]);
//                                  ~~~ Invalid_argument
model([source, instances({ ...spec, key: "nope" })]);
//                                  ~~~ Invalid_argument
model([source, instances({ ...spec, item: sd("order", typed<Order & { more: 1 }>()) })]);
//                                  ~~~~ Conflicting_sd_type: the items of fleet are not of the type of "order".
model([source, instances({ ...spec, output: sd("xs", typed<string[]>()) })]);
//                                  ~~~~~~ Conflicting_sd_type
model([source, instances({ ...spec, collect: sd("y", Number) })]);
//                                  ~~~~~~~ Never_written_req
model([source, instances({ ...spec, of: order })]);
//                                  ~~ Invalid_argument: fleet needs a list
model([source, instances({ ...spec, run: subsystem({ name: "robot", nodes: [updateX, aim] }) })]);
//                                                                          ~~~~~~~ Premature_sd_req: updateX requires "v" before aim estimates it.
model([source, instances({ ...spec, run: node({ name: "n", requires: [sd("order", Number)], estimates: [x], logic: () => ({ x: 1 }) }) })]);
//                                  ~~~ Conflicting_sd_type: n requires "order"
model([source, instances({ ...spec, run: node({ name: "n", requires: [x], estimates: [x], logic: () => ({ x: 1 }) }) })]);
//                                  ~~~ Premature_sd_req: n requires "x" in a cycle
model([source, instances({ name: "fleet", of: orders, key: "id", item: order, collect: x, output: xs, run: sequence({ name: "s", steps: [{ name: "a", run: robot }] }) })]);
//                                                                            ~~~~~~~ Conditional_sd_req: fleet requires "x", which s estimates on some ticks only.`,
};

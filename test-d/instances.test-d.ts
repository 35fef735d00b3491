import { input, instances, model, node, type Sd, sd, subsystem, typed } from "sd-logic";
import { expectError, expectType } from "tsd";
import { light, on, updateX, v, x } from "./robot.js";

type Order = { id: string; to: number; rush: boolean };
const [orders, order] = [sd("orders", typed<readonly Order[]>()), sd("order", typed<Order>())];
const xs = sd("xs", typed<readonly number[]>());
const source = input({ name: "source", estimates: [orders], read: () => ({ orders: [] }) });
const aim = node({ name: "aim", requires: [order], estimates: [v], logic: ({ order }) => ({ v: order.to }) });
const robot = subsystem({ name: "robot", nodes: [aim, updateX] });
const spec = { name: "fleet", of: orders, key: "id", item: order, run: robot, collect: x, output: xs } as const;

const fleet = instances(spec);
expectType<[Sd<"xs", readonly number[]>]>(fleet.estimates);
model([source, fleet]);
instances({ ...spec, key: "to" });

// The body's wiring.
expectError(model([fleet, source]));
expectError(model([source, fleet, light]));
expectError(model([source, instances({ ...spec, run: updateX })]));
expectError(instances({ ...spec, run: node({ name: "n", requires: [x], estimates: [x], logic: ({ x }) => ({ x }) }) }));

expectError(instances({ ...spec, key: "rush" }));
expectError(instances({ ...spec, key: "name" }));
expectError(instances({ ...spec, of: order }));
expectError(instances({ ...spec, item: sd("order", typed<Order & { more: number }>()) }));
expectError(instances({ ...spec, output: sd("xs", typed<string[]>()) }));
expectError(instances({ ...spec, collect: on, output: sd("ons", typed<boolean[]>()) }));

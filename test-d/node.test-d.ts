import {
  type Clock,
  clock,
  fullRsh,
  Last,
  lang,
  type Node,
  node,
  Op,
  type Past,
  type Random,
  Rs,
  Rsh,
  random,
  SafeLast,
  type Sd,
  sd,
  state,
  statePast,
  typed,
  Unsafe,
  V,
} from "sd-logic";
import { expectError, expectType } from "tsd";
import * as valibot from "valibot";
import { z } from "zod";
import { on, updateX, v, x } from "./robot.js";

// A kind gives the type.
const mode = sd("mode", typed<"idle" | "go">());
expectType<Sd<"x", number>>(x);
expectType<Sd<"on", boolean>>(on);
expectType<Sd<"a", string>>(sd("a", String));
expectType<Sd<"a", { at: number }>>(sd("a", z.object({ at: z.number() })));
expectType<Sd<"a", string[]>>(sd("a", valibot.array(valibot.string())));
expectError(sd("a", Date));
expectError(sd("a", Number, { show: (text: string) => text }));

// A node's type holds its declarations as tuples.
expectType<Node<"updateX", [Past<Sd<"x", number>, 1, "V">, Sd<"v", number>], [Sd<"x", number>]>>(updateX);

// Each requirement gives its own key and type.
const far = lang({ requires: [x], logic: ({ x }) => x > 1 });
node({
  name: "all",
  requires: [
    mode.past(1, V("idle")),
    x.past(1, SafeLast(0)),
    v.past(1, Last),
    on.past(1, Unsafe),
    x.past(1, Op).as("op"),
    x.history(2).as("history"),
    state([x]),
    statePast([x], 1).as("old"),
    fullRsh(),
    random,
    clock,
    far.map(String).as("far"),
  ],
  estimates: [],
  logic(args) {
    expectType<{
      mode: "idle" | "go";
      x: number;
      v: number;
      on: boolean;
      op: number | undefined;
      history: (ago: number) => number | undefined;
      state: Rs;
      old: Rs;
      rsh: Rsh;
      random: Random;
      clock: Clock;
      far: string;
    }>(args);
  },
});
expectError(x.past(1, V("0")));
expectError(mode.past(1, V("stop")));

// The result has just the estimates.
node({ name: "n", requires: [], estimates: [mode], logic: () => ({ mode: "go" }) });
node({
  name: "n",
  requires: [x],
  estimates: [mode],
  logic({ x }) {
    if (x > 0) return { mode: "go" };
    return { mode: "idle" };
  },
});
expectError(node({ name: "n", requires: [], estimates: [x, v], logic: () => ({ x: 1 }) }));
expectError(node({ name: "n", requires: [], estimates: [x], logic: () => ({ x: 1, v: 1 }) }));
expectError(node({ name: "n", requires: [], estimates: [x], logic: () => ({ x: "1" }) }));
expectError(node({ name: "n", requires: [], estimates: [x], logic: async () => ({ x: 1 }) }));
expectError(node({ name: "n", requires: [x, x.past(1, Op)], estimates: [], logic() {} }));

// States and histories are typed by their keys.
expectType<number | undefined>(Rs.empty.set(x, 1).find(x));
expectType<"idle" | "go">(Rsh.create().findPastDef(1, mode, "idle"));
expectType<boolean>(far.execute(Rsh.create()));
expectError(Rs.empty.set(x, "1"));
expectError(Rs.empty.set(mode, "stop"));

import {
  firstOf,
  forEach,
  lang,
  model,
  node,
  parallel,
  param,
  retry,
  type Sd,
  sd,
  sequence,
  states,
  typed,
} from "sd-logic";
import { expectError, expectType } from "tsd";
import { light, on, updateV, updateX, v } from "./robot.js";

const phase = sd("phase", typed<"work" | "rest">());
const fruit = sd("fruit", typed<{ id: string }>());
const fruits = lang({ requires: [v], logic: ({ v }) => [{ id: `${v}` }] });
const look = node({ name: "look", requires: [fruit], estimates: [], logic() {} });

const wait = sequence({ name: "wait", steps: [{ name: "a", forMs: 1 }] });
const pick = sequence({ name: "pick", steps: [{ name: "a", run: look, until: on, timeoutMs: 9 }] });
const tries = retry({ name: "tries", run: pick, attempts: param("n", 3, { integer: true }) });
const one = firstOf({
  name: "one",
  steps: [
    { name: "try", run: tries },
    { name: "skip", run: wait },
  ],
});
const sure = forEach({ name: "sure", of: fruits, item: fruit, run: one });
const risky = forEach({ name: "risky", of: fruits, item: fruit, run: tries });

// Only what can fail estimates NAME/failed.
expectType<[Sd<"tries/attempt", number>, Sd<"tries/done", boolean>, Sd<"tries/failed", boolean>]>(tries.estimates);
expectType<[Sd<"one/step", "try" | "skip" | undefined>, Sd<"one/done", boolean>]>(one.estimates);
expectType<[Sd<"sure/index", number>, Sd<"sure/done", boolean>]>(sure.estimates);
expectType<Sd<"risky/failed", boolean>>(risky.estimates[2]);
model([updateV, updateX, light, sure]);
expectError(model([updateV, updateX, light, sure, look]));

const machine = { name: "m", output: phase, initial: "work" } as const;
states({ ...machine, states: { work: { run: sure } } });
states({ ...machine, states: { work: { run: risky, exits: [{ failed: true, to: "work" }] } } });
expectError(states({ ...machine, states: { work: { run: risky } } }));
expectError(states({ ...machine, states: { work: { run: risky, exits: [{ done: true, to: "work" }] } } }));
expectError(states({ ...machine, states: { work: { run: risky, exits: [{ failed: true, when: on, to: "work" }] } } }));
expectError(
  states({ ...machine, states: { work: { run: parallel({ name: "p", ends: "any", nodes: [wait, risky] }) } } }),
);
expectError(states({ ...machine, states: { work: { run: sure, exits: [{ failed: true, to: "work" }] } } }));
expectError(states({ ...machine, states: { work: { exits: [{ when: v, to: "work" }] } } }));

expectError(retry({ name: "r", run: wait, attempts: 2 }));
expectError(
  firstOf({
    name: "f",
    steps: [
      { name: "a", run: wait },
      { name: "b", run: pick },
    ],
  }),
);
expectError(sequence({ name: "s", steps: [{ name: "a", failWhen: on }, { name: "b" }] }));
expectError(forEach({ name: "e", of: fruits, item: v, run: wait }));
expectError(forEach({ name: "e", of: v, item: v, run: wait }));

const VERIFY = `
import { above, and, below, type Condition, eventually, goal, implies, rule, vary } from "sd-logic/verify";`;

export const rules = {
  "a rule is wired by all that its condition reads, through helpers too": `${VERIFY}
const within = <S extends Sd<string, number>>(source: S, limit: number) => and(above(source, -limit), below(source, limit));
const soon = <C extends Condition>(condition: C) => eventually(condition, [0, 10]);
const near = rule({ name: "near", holds: implies(on, soon(within(x, 1))) });
model([updateV, updateX, light, near, goal({ name: "safe", reached: above(sd("near/margin", Number), param("gap", 1)) })]);
model([updateV, updateX, near, light]);
//                       ~~~~ Premature_sd_req: near requires "on" before light estimates it.`,
  "one mistake in a condition is one error": `${VERIFY}
model([updateV, updateX, rule({ name: "a", holds: x })]);
//                                         ~~~~~ Invalid_argument: "x" is not a boolean, so it is no condition.
model([updateV, updateX, light, rule({ name: "b", holds: and(on, eventually(x, [0, 1])) })]);
//                                                                          ~ Invalid_argument: "x" is not a boolean
model([updateV, updateX, light, goal({ name: "c", reached: above(on, 1) })]);
//                                                               ~~ Invalid_argument: "on" is not a number
model([goal({ name: "d", reached: () => true })]);
//                       ~~~~~~~ Invalid_argument: this must be a condition`,
  "a vary gives only what its dimension takes": `${VERIFY}
model([vary({ name: "wind", output: v, range: [0, 1], everyMs: 10 }), updateX]);
model([vary({ name: "flips", output: on, range: [0, 1] })]);
//                                       ~~~~~ Invalid_argument: flips has a range, but "on" does not take any number.
vary({ name: "modes", output: sd("mode", typed<"a" | "b">()), options: ["a", "c"] });
//                                                                           ~~~ not assignable`,
};

import { model, node, sd, V } from "sd-logic";
import { expectError, expectType } from "tsd";

const x = sd("x", Number);
const v = sd("v", Number);
const updateV = node({ name: "updateV", requires: [v.past(1, V(0))], estimates: [v], logic: ({ v }) => ({ v }) });
const updateX = node({ name: "updateX", requires: [v], estimates: [x], logic: ({ v }) => ({ x: v }) });

expectType<number>(model([updateV, updateX]).start().get(x));
expectError(model([updateX, updateV]));

// The checks under compiler settings other than the strictest.
import { describe } from "vitest";
import { suite } from "./suite.js";

describe("without strict", () =>
  suite(
    {
      order: `
model([updateV, updateX, light]).start().get(x).toFixed();
model([updateX, updateV]);
//     ~~~~~~~ Premature_sd_req: updateX requires "v" before updateV estimates it.
type M = Model<[typeof light]>;
//             ~ Never_written_req`,
      results: `
node({ name: "n", requires: [v], estimates: [], logic() {} });
node({ name: "n", requires: [v], estimates: [x, on], logic: ({ v }) => ({ x: v }) });
//                                                   ~~~~~ Missing_sd`,
    },
    { options: { strict: false } },
  ));

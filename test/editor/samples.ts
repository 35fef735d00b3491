// Sources for the tests of `check`, the repairs and the language server.
import { linkedProject } from "../support/project.js";

/** Strict, and quick to load. */
export const TSCONFIG = JSON.stringify({
  compilerOptions: { strict: true, module: "nodenext", lib: ["es2022"], types: [], noEmit: true, skipLibCheck: true },
});

export const sample = (files) => linkedProject({ "tsconfig.json": TSCONFIG, ...files });

export const DIMENSIONS = `import { sd } from "sd-logic";
export const x = sd("x", Number, { unit: "m" });
export const v = sd("v", Number);
export const lightOn = sd("lightOn", Boolean);
`;

export const NODES = `import { node, V } from "sd-logic";
import { lightOn, v, x } from "./dimensions.js";
export const updateV = node({ name: "updateV", requires: [v.past(1, V(0))], estimates: [v], logic: ({ v }) => ({ v: v + 1 }) });
export const updateX = node({ name: "updateX", requires: [x.past(2, V(0)), v], estimates: [x], logic: ({ x, v }) => ({ x: x + v }) });
export const light = node({ name: "light", requires: [x], estimates: [lightOn], logic: ({ x }) => ({ lightOn: x > 50 }) });
`;

/** A file that imports the tutorial's nodes, and then has `body`. */
export const robot = (body) => `import { model } from "sd-logic";
import { light, updateV, updateX } from "./nodes.js";
${body}
`;

export const TUTORIAL = { "dimensions.ts": DIMENSIONS, "nodes.ts": NODES };

/** A node called `name` that needs `requires` and estimates the number `estimate`. */
export const step = (name, requires, estimate) =>
  `node({ name: "${name}", requires: [${requires}], estimates: [${estimate}], logic: () => ({ ${estimate}: 1 }) })`;

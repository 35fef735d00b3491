// For the sd-logic command, as in `sd-logic graph examples/plaza/model.ts --model ekf`. They run on
// simulated data, and replay any log that `npm run plaza -- --record` wrote.
import { LOCALISERS } from "./localiser.js";
import { simulate } from "./simulate.js";

const { run } = simulate();

export const ekf = LOCALISERS.ekf(run);
export const particle = LOCALISERS.particle(run);

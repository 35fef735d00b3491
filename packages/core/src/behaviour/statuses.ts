// The dimensions that tell whether a behaviour has finished, and how.
import { sd } from "../dimension/sd.js";
import type { Status } from "./definition.js";

export const doneStatus = (name: string): Status => ({
  sd: sd(`${name}/done`, Boolean),
  of: ({ at }) => at === undefined,
});

/** Only a behaviour that can fail has this one. */
export const failedStatus = (name: string, fails: boolean): Status[] =>
  fails ? [{ sd: sd(`${name}/failed`, Boolean), of: ({ failed }) => failed === true }] : [];

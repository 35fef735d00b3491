// Where the output of an `instances` came from: its list, and each member's value.
import { ofMember } from "@sd-logic/core/internal";
import { type Group, keysIn } from "@sd-logic/log/members";
import { count } from "../text.js";
import type { Causes } from "./cause.js";
import type { Trace } from "./trace.js";

/** How many members are listed. */
const LISTED = 5;

/** A line for each of the first members, and one that tells how to ask for the rest. */
export async function memberCauses(trace: Trace, group: Group, tick: number): Promise<Causes> {
  const { name, members } = group;
  const keys = keysIn(trace.header, group, (await trace.valuesAt(tick)) ?? []);
  const named = (key: string | number): string => ofMember(members.collect, name, key);
  // With one subject, only the first is opened, unless a depth is asked for.
  const causes = keys.slice(0, LISTED).map((key) => ({ sd: named(key), tick, subject: members.collect }));
  const next = keys[LISTED];
  if (next === undefined) return causes;
  const value = `has ${count(keys.length - LISTED)} more`;
  return [...causes, { subject: `members ${name}`, name, tick, value, how: `ask for one, such as ${named(next)}` }];
}

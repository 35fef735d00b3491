// Where the output of an `instances` came from: its list, and each member's value.
import { ofMember } from "@sd-logic/core/internal";
import { type Group, keysIn } from "@sd-logic/log/members";
import { count } from "../text.js";
import type { Cause } from "./cause.js";
import type { Trace } from "./trace.js";

/** How many members are listed. */
const LISTED = 5;

/** A line for each of the first members, by `explain`, and one that tells how to ask for the rest. */
export async function memberCauses(
  trace: Trace,
  group: Group,
  tick: number,
  explain: (sd: string) => Promise<Cause>,
): Promise<Cause[]> {
  const { name, members } = group;
  const keys = keysIn(trace.header, group, (await trace.valuesAt(tick)) ?? []);
  const named = (key: string | number): string => ofMember(members.collect, name, key);
  const causes: Cause[] = [];
  // With one subject, only the first is opened, unless a depth is asked for.
  for (const key of keys.slice(0, LISTED)) causes.push({ ...(await explain(named(key))), subject: members.collect });
  const next = keys[LISTED];
  if (next === undefined) return causes;
  const value = `has ${count(keys.length - LISTED)} more`;
  return [...causes, { subject: `members ${name}`, name, tick, value, how: `ask for one, such as ${named(next)}` }];
}

// A cursor in words: where a behaviour is, and how it came there.
import type { Cursor } from "@sd-logic/core/internal";
import { type BehaviourNode, roundOf } from "../chart.js";
import { joined, quoted } from "./cause.js";

export function placeText({ chart }: BehaviourNode, cursor: Cursor, past = false): string {
  const { at, failed } = cursor;
  if (at === undefined) return failed ? "has failed" : "has finished";
  if (failed) return `has failed in ${quoted(at)}`;
  const round = roundOf(cursor);
  const place = chart.kind === "parallel" ? "running" : round ? `on ${round}` : `in ${quoted(at)}`;
  return `${past ? "was" : "is"} ${place}`;
}

export function entryText({ chart }: BehaviourNode, cursor: Cursor): string {
  const { at, from, exit, entered, left, paused } = cursor;
  const round = roundOf(cursor);
  const isNamed = from !== undefined && !round && chart.kind !== "parallel";
  const source = isNamed ? ` from ${quoted(from)}` : round && at === undefined ? ` from ${round}` : "";
  return joined(
    `${left === undefined ? "since" : "resumed on"} tick ${entered}`,
    exit === undefined ? "when it began" : `by the exit ${quoted(exit)}${source}`,
    paused && "which it paused",
  );
}

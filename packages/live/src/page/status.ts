// What the top of the page says of the run.
import { byId, setText } from "@sd-logic/report/page/dom";
import { count, printable } from "@sd-logic/show/text";
import type { Progress } from "../messages.js";

const plural = (n: number, noun: string): string => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;

export function showState(tone: "running" | "ended" | "lost", text: string): void {
  byId("state").className = tone;
  setText(byId("state"), text);
}

export function showProgress({ ticks, overruns, lastOverrun: last, failure, ended }: Progress): void {
  if (ended) showState("ended", `The run has ended, after ${plural(ticks, "tick")}.`);
  setText(byId("failure"), printable(failure ?? ""));
  byId("failure").hidden = failure === undefined;
  byId("overruns").className = last ? "bad" : "muted";
  setText(byId("overruns"), "No overruns");
  if (!last) return;
  const slowest = last.node === undefined ? "" : `, ${printable(last.node)} ${last.nodeMs.toFixed(1)} ms of it`;
  const lately = `tick ${count(last.tick)} took ${last.tookMs.toFixed(1)} ms${slowest}`;
  setText(byId("overruns"), `${plural(overruns, "overrun")}; ${lately}`);
}

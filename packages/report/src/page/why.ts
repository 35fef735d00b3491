// The tree of `sd-logic why`, for the chosen dimension at the cursor.
import { memberNamed } from "@sd-logic/log/members";
import { commandLine } from "@sd-logic/show/shell";
import { count } from "@sd-logic/show/text";
import { valuesIn } from "@sd-logic/show/why/packed-ticks";
import { why, whyLines } from "@sd-logic/show/why/why";
import type { WhyData } from "../document/data.js";
import { byId, element, RUN_NAMES, setText } from "./dom.js";
import type { View } from "./view.js";

async function treeOf({ name, header, stretches }: WhyData, sd: string, tick: number): Promise<string> {
  const known = new Map<number, unknown[] | undefined>();
  const valuesAt = (at: number) => known.get(at) ?? known.set(at, valuesIn(stretches, at)).get(at);
  if (valuesAt(tick)) return whyLines(await why(header, valuesAt, sd, tick)).join("\n");
  const command = commandLine(["sd-logic", "why", name, `${sd}@${tick}`], navigator.platform.toLowerCase());
  return `This page lacks the causes of tick ${count(tick)}. Run: ${command}`;
}

export function addWhy(view: View): void {
  const { whyData = [], finished } = view.data;
  const trees = whyData.map((_, run) =>
    element("pre", { className: whyData.length > 1 ? `why run-${RUN_NAMES[run]}` : "why" }),
  );
  byId("detail").append(...trees);
  view.watch(["cursor", "choice"], async () => {
    const { chosen, tick } = view;
    for (const [run, whyTicks] of whyData.entries()) {
      const [first = 0, last = 0] = finished[run] ?? [];
      // A failed tick is one past those that finished.
      const ran = tick >= first && (tick <= last || valuesIn(whyTicks.stretches, tick));
      const { dimensions } = memberNamed(whyTicks.header, chosen?.name ?? "") ?? whyTicks.header;
      const isLogged = dimensions.some(({ name }) => name === chosen?.name);
      const text = chosen && ran && isLogged ? await treeOf(whyTicks, chosen.name, tick) : "";
      if (chosen === view.chosen && tick === view.tick) setText(trees[run] as Element, text);
    }
  });
}

// What the top of a report says in words.
import { ABSENT } from "@sd-logic/core/internal";
import { show } from "@sd-logic/show/show";
import { clip, count } from "@sd-logic/show/text";
import { type Collected, EXACT_MARGIN, type FirstDifference, type Outcome } from "./collect.js";
import type { DimensionData, Mark } from "./data.js";
import type { Dimension } from "./dimension.js";
import { html, type Markup } from "./markup.js";
import { MAX_MEMBERS } from "./members.js";
import { MAX_LABELS, MAX_PATHS } from "./series.js";

export interface Notice {
  readonly tone: "problem" | "warning" | "good" | "plain";
  readonly content: Markup;
  /** The tick that it is about. */
  readonly mark?: Mark;
}

const LISTED = 4;

function listOf(items: readonly { readonly name: string }[], separator = ", "): Markup {
  const names = items
    .slice(0, LISTED)
    .map(({ name }, i) => html`${i > 0 ? separator : ""}<code>${clip(name, 60)}</code>`);
  return html`${names}${items.length > LISTED ? ` and ${count(items.length - LISTED)} more` : ""}`;
}

/** The nodes that estimate a dimension: one, or the cases of a choice. */
function writersOf({ runs }: Collected, { name }: Dimension): { name: string }[] {
  const writers = runs.flatMap(({ log }) => log.header.nodes.filter(({ estimates }) => estimates.includes(name)));
  return [...new Map(writers.map((writer) => [writer.name, writer])).values()];
}

function differenceNotice(collected: Collected, { tick, dimension, path, expected, actual }: FirstDifference): Notice {
  const [a, b] = [expected, actual].map((value) => (value === ABSENT ? "missing" : show(value, 120))) as [
    string,
    string,
  ];
  return {
    tone: "problem",
    mark: { tick, label: "first difference", dimension: collected.dimensions.indexOf(dimension) },
    content: html`<b>First difference at tick ${count(tick)}:</b> <code>${clip(dimension.name + path, 200)}</code>,
      from ${listOf(writersOf(collected, dimension), " or ")}, is <code class="run-A">${a}</code> in A and
      <code class="run-B">${b}</code> in B.`,
  };
}

function comparison(collected: Collected): Notice[] {
  const { runs, dimensions, difference } = collected;
  if (runs.length < 2) return [];
  if (difference) return [differenceNotice(collected, difference)];
  const from = Math.max(...runs.map(({ span }) => span?.[0] ?? Infinity));
  const to = Math.min(...runs.map(({ span }) => span?.[1] ?? -1));
  if (from > to || dimensions.every(({ positions }) => positions.includes(-1))) {
    const content = html`<b>Nothing to compare:</b> the runs share no ${from > to ? "tick" : "dimension"}.`;
    return [{ tone: "warning", content }];
  }
  const isWhole = runs.every(({ span }) => span?.[0] === from && span[1] === to);
  const content = html`<b>No difference:</b> all values that both runs have match to the bit, from tick ${count(from)} to
    ${count(to)}.${isWhole ? "" : " Only one run has the other ticks."}`;
  return [{ tone: "good", content }];
}

function endings({ name, span, failure, log }: Outcome): Notice[] {
  const notices = log.warnings.map(
    (warning): Notice => ({ tone: "warning", content: html`${warning.replace(log.path, () => name)}` }),
  );
  if (!span || !failure) return notices;
  const content = html`<b>${name} failed on tick ${count(span[1])}:</b> ${clip(failure.message, 600)}`;
  return [{ tone: "problem", content, mark: { tick: span[1], label: "failed" } }, ...notices];
}

function omissions({ dimensions, runs, groups }: Collected): Markup[] {
  const say = (what: string, test: (dimension: Dimension) => boolean): Markup[] => {
    const found = dimensions.filter(test);
    return found.length > 0 ? [html`${what}: ${listOf(found)}. `] : [];
  };
  return [
    ...say("Not recorded", ({ positions }) => positions.every((position) => position < 0)),
    ...runs.flatMap((_, run) =>
      say(`Only in ${run === 0 ? "A" : "B"}`, ({ positions }) => positions[run] !== -1 && positions.includes(-1)),
    ),
    ...say(
      `Text with over ${MAX_LABELS} different values, shown only at the cursor`,
      ({ series }) => series.hasFreeText,
    ),
    ...say(`Plotted only in their first ${MAX_PATHS} parts`, ({ series }) => series.hasTooManyPaths),
    ...groups.flatMap(({ hasTooMany, group }) =>
      hasTooMany
        ? html`Only the first ${count(MAX_MEMBERS)} members of ${listOf([group])} are shown; <code>why</code> and <code>export --member</code> reach the rest. `
        : [],
    ),
  ];
}

const upTo = (strides: readonly number[]): string => {
  const distinct = [...new Set(strides)].sort((a, b) => a - b).map(count);
  return distinct.length > 1 ? `${distinct[0]} to ${distinct.at(-1)}` : distinct.join();
};

const stridesOf = ({ plots }: DimensionData): number[] =>
  plots.flatMap(({ lines }) => lines.flatMap(({ traces }) => traces.map(({ stride }) => stride))).filter((n) => n > 1);

function thinning(dimensions: readonly DimensionData[]): Notice[] {
  const plotted = dimensions.filter((dimension) => stridesOf(dimension).length > 0);
  const sampled = dimensions.filter(({ stride }) => stride > 1);
  const parts = [
    plotted.length > 0 &&
      html`Plots of ${listOf(plotted)} keep the extremes of every ${upTo(plotted.flatMap(stridesOf))} ticks, so no spike is lost. `,
    sampled.length > 0 &&
      html`The cursor has ${listOf(sampled)} for one tick in ${upTo(sampled.map(({ stride }) => stride))}, and for all
        within ${EXACT_MARGIN} of a mark or an end; ~ marks a value from an earlier tick. `,
  ].filter((part) => part !== false);
  const content = html`<b>Thinned.</b> ${parts}For more detail, use <code>--from</code> and <code>--to</code>.`;
  return parts.length > 0 ? [{ tone: "plain", content }] : [];
}

export function noticesOf(collected: Collected, dimensions: readonly DimensionData[]): Notice[] {
  const omitted = omissions(collected);
  return [
    ...comparison(collected),
    ...collected.runs.flatMap(endings),
    ...(omitted.length > 0 ? [{ tone: "plain", content: html`${omitted}` } as const] : []),
    ...thinning(dimensions),
  ];
}

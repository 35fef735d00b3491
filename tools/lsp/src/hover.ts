import type { DimensionFacts, Flow } from "@sd-logic/codegen/repair";

/** A hover lists this many readers, and this many models. */
const MAX_READERS = 12;
const MAX_MODELS = 4;

/** Marks users' text so that it stays text. */
type Quote = (text: string) => string;

/** Markdown's code span, with a fence longer than any run of backticks within. */
function codeSpan(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const [fence, pad] = ["`".repeat(longest + 1), longest > 0 ? " " : ""];
  return fence + pad + text.replace(/\r\n|[\r\n]/g, "\\n") + pad + fence;
}

const ticks = (count: number): string => `${count} tick${count === 1 ? "" : "s"}`;

const depthText = (depth: number): string =>
  depth === 0 ? "this tick" : Number.isNaN(depth) ? "the past" : `${ticks(depth)} back`;

function readersText({ readers }: Flow, quote: Quote): string {
  const texts = readers
    .slice(0, MAX_READERS)
    .map(({ name, depths }) => `${quote(name)} (${depths.map(depthText).join(", ")})`);
  if (readers.length > MAX_READERS) texts.push(`and ${readers.length - MAX_READERS} more`);
  return texts.join(", ") || "no node";
}

function keptText({ kept, isExact }: Flow): string {
  if (!isExact) return kept > 0 ? `at least ${ticks(kept)} back` : "known only at run time";
  return kept > 0 ? `${ticks(kept)} back` : "none, only the latest value";
}

function flowText(flow: Flow, isAlone: boolean, quote: Quote): string {
  const { model, writers } = flow;
  const lines = [
    `- Estimated by ${writers.map(({ name }) => quote(name)).join(", ") || "no node"}`,
    `- Read by ${readersText(flow, quote)}`,
    `- History kept: ${keptText(flow)}`,
  ];
  if (isAlone || !model) return lines.join("\n");
  const { file, start } = model.site;
  return [
    `In ${quote(model.name ?? `${file.getBaseName()}:${file.getLineAndColumnAtPos(start).line}`)}:`,
    ...lines,
  ].join("\n");
}

export function hoverText({ name, type, unit, flows }: DimensionFacts, isMarkdown: boolean): string {
  const quote: Quote = isMarkdown ? codeSpan : (text) => text;
  return [
    `Dimension ${quote(name)}: ${quote(type)}${unit === undefined ? "" : `, in ${quote(unit)}`}`,
    ...flows.slice(0, MAX_MODELS).map((flow) => flowText(flow, flows.length === 1, quote)),
    ...(flows.length > MAX_MODELS ? [`And in ${flows.length - MAX_MODELS} more.`] : []),
  ].join("\n\n");
}

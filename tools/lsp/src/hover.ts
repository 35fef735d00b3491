import type { DimensionFacts, Flow } from "@sd-logic/analysis/check";

/** A hover lists this many nodes on a line, and this many models. */
const MAX_NODES = 12;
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

function listed(texts: readonly string[]): string {
  const rest = texts.length > MAX_NODES ? [`and ${texts.length - MAX_NODES} more`] : [];
  return [...texts.slice(0, MAX_NODES), ...rest].join(", ") || "no node";
}

const readersText = ({ readers }: Flow, quote: Quote): string =>
  listed(readers.map(({ name, depths }) => `${quote(name)} (${depths.map(depthText).join(", ")})`));

function keptText({ kept, isExact }: Flow): string {
  if (!isExact) return kept > 0 ? `at least ${ticks(kept)} back` : "known only at run time";
  return kept > 0 ? `${ticks(kept)} back` : "none, only the latest value";
}

function flowText(flow: Flow, { flows, param }: DimensionFacts, quote: Quote): string {
  const { model, writers, localTo } = flow;
  const lines = [
    ...(param ? [] : [`- Estimated by ${listed(writers.map(({ name }) => quote(name)))}`]),
    ...(localTo ? [`- Local to some states or steps of ${quote(localTo)}`] : []),
    `- Read by ${readersText(flow, quote)}`,
    `- History kept: ${keptText(flow)}`,
  ];
  if (flows.length === 1 || !model) return lines.join("\n");
  const { file, start } = model.site;
  return [
    `In ${quote(model.name ?? `${file.getBaseName()}:${file.getLineAndColumnAtPos(start).line}`)}:`,
    ...lines,
  ].join("\n");
}

export function hoverText(facts: DimensionFacts, isMarkdown: boolean): string {
  const { name, type, unit, param, flows } = facts;
  const quote: Quote = isMarkdown ? codeSpan : (text) => text;
  const clause = (words: string, text: string | undefined): string =>
    text === undefined ? "" : `, ${words} ${quote(text)}`;
  return [
    `${param ? "Parameter" : "Dimension"} ${quote(name)}: ${quote(type)}${clause("in", unit)}${clause("by default", param?.value)}${clause("within", param?.range)}`,
    ...flows.slice(0, MAX_MODELS).map((flow) => flowText(flow, facts, quote)),
    ...(flows.length > MAX_MODELS ? [`And in ${flows.length - MAX_MODELS} more.`] : []),
  ].join("\n\n");
}

// The text of a hover, in Markdown or plain.
import type { DimensionFacts, Flow, NodeFacts } from "@sd-logic/analysis/check";
import { printable } from "@sd-logic/show/text";

/** A hover lists this many names on a line, and this many models. */
const MAX_NAMES = 24;
const MAX_MODELS = 4;

/** Marks users' text so that it stays text. */
type Quote = (text: string) => string;

/** Markdown's code span, with a fence longer than any run of backticks within. */
function codeSpan(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const [fence, pad] = ["`".repeat(longest + 1), longest > 0 ? " " : ""];
  return fence + pad + printable(text) + pad + fence;
}

const ticks = (count: number): string => `${count} tick${count === 1 ? "" : "s"}`;

const depthText = (depth: number): string =>
  depth === 0 ? "this tick" : Number.isNaN(depth) ? "the past" : `${ticks(depth)} back`;

function listed(texts: readonly string[]): string {
  const rest = texts.length > MAX_NAMES ? [`and ${texts.length - MAX_NAMES} more`] : [];
  return [...texts.slice(0, MAX_NAMES), ...rest].join(", ") || "no node";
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

const quoteFor = (isMarkdown: boolean): Quote => (isMarkdown ? codeSpan : printable);

export function dimensionHover(facts: DimensionFacts, isMarkdown: boolean): string {
  const { name, type, unit, param, flows } = facts;
  const quote = quoteFor(isMarkdown);
  const clause = (words: string, text: string | undefined): string =>
    text === undefined ? "" : `, ${words} ${quote(text)}`;
  return [
    `${param ? "Parameter" : "Dimension"} ${quote(name)}: ${quote(type)}${clause("in", unit)}${clause("by default", param?.value)}${clause("within", param?.range)}`,
    ...flows.slice(0, MAX_MODELS).map((flow) => flowText(flow, facts, quote)),
    ...(flows.length > MAX_MODELS ? [`And in ${flows.length - MAX_MODELS} more.`] : []),
  ].join("\n\n");
}

function endsText({ finishes, fails }: NodeFacts): string[] {
  const ends = [...(finishes ? ["succeed"] : []), ...(fails ? ["fail"] : [])];
  return ends.length > 0 ? [`- Can ${ends.join(" or ")}`] : [];
}

export function nodeHover(facts: NodeFacts, isMarkdown: boolean): string {
  const { name, maker, stride, reads, params, estimates, locals, parts } = facts;
  const quote = quoteFor(isMarkdown);
  const line = (title: string, texts: readonly string[]): string[] =>
    texts.length > 0 ? [`- ${title} ${listed(texts)}`] : [];
  const readTexts = reads.map(({ name, depths }) =>
    depths.every((depth) => depth === 0) ? quote(name) : `${quote(name)} (${depths.map(depthText).join(", ")})`,
  );
  const rate = stride === 1 ? "" : Number.isNaN(stride) ? ", at a slower rate" : `, every ${ticks(stride)}`;
  const lines = [
    ...line("Reads", readTexts),
    ...line("Parameters:", params.map(quote)),
    ...line("Estimates", estimates.map(quote)),
    ...line("On some ticks only:", locals.map(quote)),
    ...line(parts.are === "Runs" ? "Runs" : `${parts.are}:`, parts.names.map(quote)),
    ...endsText(facts),
  ];
  const title = `Node ${quote(name)}${maker && maker !== "node" ? `: ${maker}` : ""}${rate}`;
  return [title, lines.join("\n")].filter(Boolean).join("\n\n");
}

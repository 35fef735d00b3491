import { primitiveOf } from "../dimension/kind.js";
import { readsOf } from "../dimension/requirement.js";
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { describe } from "../errors/arguments.js";
import { type Message, type Problem, SdError } from "../errors/sd-error.js";
import type { Settings } from "../lang/frame.js";
import { type AnyNode, isNode, traitsOf } from "../node/node.js";
import { type Finding, findProblems, type Wiring } from "./rules.js";

/** The run time can tell only `Number`, `Boolean` and `String` apart. Other kinds are `undefined`, and fit anything. */
export type KnownType = string | undefined;

const typeOf = (sd: AnySd): KnownType => primitiveOf(declarationOf(sd).kind);

export const kindsFit = (written: KnownType, read: KnownType): boolean => !written || !read || written === read;

/** A composite node brings the code that looks inside it, so that a bundle holds that only if it has such a node. */
export interface Composite {
  withInnerNodes(findings: readonly Finding[], wirings: readonly NodeWiring[]): Finding[];
}

export interface NodeWiring extends Wiring<KnownType> {
  readonly composite: Composite | undefined;
}

export const wiringOf = (node: Pick<AnyNode, "name" | "requires" | "estimates">): NodeWiring => ({
  name: node.name,
  composite: (node.requires[0] as { "~composite"?: Composite } | undefined)?.["~composite"],
  reads: readsOf(node.requires).flatMap(({ sd, now }) =>
    declarationOf(sd).param ? [] : { sd: sd.name, now, type: typeOf(sd) },
  ),
  estimates: [...node.estimates, ...traitsOf(node).locals].map((sd, i) => ({
    sd: sd.name,
    type: typeOf(sd),
    local: i >= node.estimates.length,
  })),
});

/** An `open` list may read from outside. There, an `otherwise` may yet share what a node reads of its own locals. */
export function problemsOf(wirings: readonly NodeWiring[], open = false): Problem[] {
  const findings = findProblems(wirings, kindsFit).filter(
    ({ code, at, other }) => !open || (code === "Conditional_sd_req" ? at !== other : other !== undefined),
  );
  const named = wirings.find(({ composite }) => composite)?.composite?.withInnerNodes(findings, wirings) ?? findings;
  return named.map(({ code, at, sd, message }) => ({ code, node: wirings[at]?.name ?? "", sd, message }));
}

const notA = (node: string, expected: string, value: unknown): Problem => ({
  code: "Invalid_argument",
  node,
  sd: undefined,
  message: `Invalid_argument: ${node} must be ${expected}, but is ${describe(value)}.`,
});

/** Every problem with `nodes` as a model, in the list's order. It throws nothing. */
export function checkNodes(nodes: readonly AnyNode[]): Problem[] {
  if (!Array.isArray(nodes)) return [notA("nodes", "an array", nodes)];
  const strangers = [...nodes].flatMap((entry: unknown, i) =>
    isNode(entry) ? [] : notA(`nodes[${i}]`, "a node", entry),
  );
  return [...strangers, ...problemsOf(nodes.filter(isNode).map(wiringOf))];
}

const LISTED = 10;

/** Throws for any problem, as one error that has the first one's code. */
export function refuse(problems: readonly Problem[]): void {
  const [first] = problems;
  if (!first) return;
  const lines = problems.slice(0, LISTED).map(({ message }) => message);
  if (problems.length > LISTED) lines.push(`...and ${problems.length - LISTED} more, all in this error's problems.`);
  throw new SdError(lines.join("\n") as Message, { node: first.node, sd: first.sd, problems });
}

/** Acts on problems as the safety level says. */
export function enforce(problems: readonly Problem[], { safety, onWarning }: Settings): void {
  if (safety === "safe") refuse(problems);
  if (safety === "warnings")
    for (const { message, node, sd } of problems) onWarning(new SdError(message as Message, { node, sd }));
}

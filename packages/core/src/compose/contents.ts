// The nodes within a subsystem or a behaviour, so that a wiring error can name them. They are listed only for an error.
import type { AnyNode } from "../node/node.js";
import { type Composite, type KnownType, kindsFit, type NodeWiring, wiringOf } from "../wiring/check.js";
import { type Inside, type NestedNode, withInnerNodes } from "../wiring/inner-nodes.js";

type Rename = (sd: string) => string;

export interface Contents extends Composite {
  /** What is in the node whose full name is `path`. */
  inside(path: string, rename: Rename): Inside<NestedNode<KnownType>> | undefined;
}

function nestedNode({ composite, reads, estimates }: NodeWiring, name: string, rename: Rename): NestedNode<KnownType> {
  const renamed = <Use extends { sd: string }>(use: Use): Use => ({ ...use, sd: rename(use.sd) });
  const inside = (composite as Contents | undefined)?.inside(name, rename);
  return { name, reads: reads.map(renamed), estimates: estimates.map(renamed), inside };
}

const nameInnerNodes: Composite["withInnerNodes"] = (findings, wirings) => {
  const members = findings.length > 0 ? wirings.map((wiring) => nestedNode(wiring, wiring.name, (sd) => sd)) : [];
  return findings.map((finding) => withInnerNodes(finding, members, kindsFit));
};

/** Nodes that run together, and the state whose name comes between the composite's and theirs, if one does. */
export interface InnerList {
  readonly nodes: readonly AnyNode[];
  readonly state?: string | undefined;
}

export const contentsOf = (kind: Inside<unknown>["kind"], lists: readonly InnerList[]): Contents => ({
  withInnerNodes: nameInnerNodes,
  inside: (path, rename) => ({
    kind,
    lists: lists.map(({ nodes, state }) => {
      const prefix = state === undefined ? path : `${path}/${state}`;
      return nodes.map((node) => nestedNode(wiringOf(node), `${prefix}/${node.name}`, rename));
    }),
  }),
});

/** The contents of a copy of `node`, whose dimensions have other names. */
export const contentsOfCopy = (node: AnyNode, renameOwn: Rename): Contents => ({
  withInnerNodes: nameInnerNodes,
  inside: (path, rename) => nestedNode(wiringOf(node), path, (sd) => rename(renameOwn(sd))).inside,
});

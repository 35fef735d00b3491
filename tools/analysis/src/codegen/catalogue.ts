// The table that a generated checker holds: each node's wiring, and what the compiler says of its types.

import { dirname, relative, sep } from "node:path";
import { type Node, ts } from "ts-morph";
import type { Exports } from "../declarations/exports.js";
import { type NodeTree, treeOf, withDescendants } from "../declarations/node-tree.js";
import type { NodeInfo } from "../declarations/nodes.js";
import { placeOf } from "../declarations/origin.js";
import { checkerOf, compareText, membersOf, typeText } from "../declarations/types.js";
import { faultsOf } from "../problems/composite-problems.js";
import { distinct } from "../problems/problem.js";
import { nearest } from "../project/paths.js";
import { claim } from "./print-code.js";
import type { Catalogue, Declared, ValueType } from "./runtime/check.js";

const between = (folder: string, file: string): string => relative(folder, file).replaceAll(sep, "/");

/** A path that is the same on any machine: from the folder of `source`, or from the name of another package. */
export function portablePath(file: string, source: string): string {
  const installed = file.lastIndexOf("/node_modules/");
  if (installed >= 0) return file.slice(installed + "/node_modules/".length);
  // A linked package may be anywhere.
  const manifest = nearest(file, "package.json");
  const isOther = manifest && manifest !== nearest(source, "package.json");
  const name: unknown = isOther && ts.readConfigFile(manifest, ts.sys.readFile).config?.name;
  return manifest && typeof name === "string"
    ? `${name}/${between(dirname(manifest), file)}`
    : between(dirname(source), file);
}

/** A type's text, without the path that the type of a whole module shows. */
export const portableText = (type: ts.Type, near: Node): string =>
  typeText(type, near).replace(/import\("[^"]*\/([^"/]*)"/g, 'import("$1"');

/** Gives each type a name of its own, and finds the pairs that may meet in one dimension and do not fit. */
function valueTypesOf({ file, nodes: exported }: Exports): Map<ts.Type, ValueType> {
  const nodes = exported.map(treeOf).flatMap(withDescendants);
  const checker = checkerOf(file);
  const fits = (written: ts.Type, read: ts.Type): boolean => checker.isTypeAssignableTo(written, read);
  const primitives = [checker.getNumberType(), checker.getBooleanType(), checker.getStringType()];
  const taken = new Set<string>();
  const names = new Map<ts.Type, string>();
  const readAs = new Map<string, Set<ts.Type>>();
  const readers = new Map(primitives.map((type) => [type, new Set(primitives)]));

  const uses = nodes.flatMap((node) => [...node.reads, ...node.estimates]);
  for (const type of new Set([...primitives, ...uses.map((use) => use.type)])) {
    names.set(type, claim(taken, portableText(type, file), " #"));
  }
  for (const { sd, type } of nodes.flatMap((node) => node.reads))
    readAs.set(sd, (readAs.get(sd) ?? new Set()).add(type));
  for (const { sd, type } of nodes.flatMap((node) => node.estimates)) {
    readers.set(type, new Set([...(readers.get(type) ?? []), ...(readAs.get(sd) ?? [])]));
  }

  const nameOf = (type: ts.Type): string => names.get(type) as string;
  const overlaps = (type: ts.Type, kind: ts.Type): boolean =>
    fits(kind, type) || membersOf(type).some((member) => fits(member, kind));
  return new Map(
    Array.from(names, ([type, name]) => {
      const kinds = primitives.filter((kind) => overlaps(type, kind)).map(nameOf);
      const misfits = [...(readers.get(type) ?? [])].filter((read) => !fits(type, read)).map(nameOf);
      return [type, { name, kinds, misfits: misfits.sort(compareText) }];
    }),
  );
}

export function catalogueOf(exports: Exports): Catalogue {
  const source = exports.file.getFilePath();
  const types = valueTypesOf(exports);
  const nameOf = (type: ts.Type): string => (types.get(type) as ValueType).name;
  const paths = new Map<string, string>();

  function pathOf(file: string): string {
    paths.set(file, paths.get(file) ?? portablePath(file, source));
    return paths.get(file) as string;
  }

  function wiringOf({ name, reads, estimates, inside }: NodeTree, declaration: Node): Declared {
    const { file, line } = placeOf(declaration);
    const lists = inside?.lists.map((list) => list.map((inner) => wiringOf(inner, inner.node.declaration)));
    return {
      name,
      file: pathOf(file),
      line,
      reads: distinct(
        reads.map(({ sd, type, now, depth }) => ({
          sd,
          type: nameOf(type),
          now,
          ...(depth === undefined ? {} : { depth }),
        })),
        (read) => JSON.stringify(read),
      ),
      estimates: estimates.map(({ sd, type, local }) => ({ sd, type: nameOf(type), ...(local && { local }) })),
      ...(inside && lists && { inside: { kind: inside.kind, lists } }),
    };
  }

  function declared(node: NodeInfo): Declared {
    const faults = faultsOf(node, exports.file).map(({ message, node: guilty = node.name, sd, site }) => ({
      message,
      node: guilty,
      ...(sd === undefined ? {} : { sd }),
      file: pathOf(site.file.getFilePath()),
      line: site.file.compilerNode.getLineAndCharacterOfPosition(site.start).line + 1,
    }));
    return { ...wiringOf(treeOf(node), node.declaration), ...(faults.length > 0 && { faults }) };
  }

  // Namesakes with the same wiring, such as a real sensor and a simulated one, need not be told apart.
  const nodes = distinct(exports.nodes.map(declared), ({ name, reads, estimates, faults }) =>
    JSON.stringify([name, reads, estimates, faults]),
  );
  return {
    source: exports.file.getBaseName(),
    nodes: nodes.sort((a, b) => compareText(a.name, b.name)),
    types: [...types.values()].sort((a, b) => compareText(a.name, b.name)),
  };
}

// Where each member of an `instances` is, for the track.
import { type Key, partsOf, stepTo } from "@sd-logic/show/parts";
import type { Line, MemberData, MemberField, TrackAxes } from "../document/data.js";
import { partnerOf } from "../page/pairs.js";
import type { ReadValue } from "./group-rows.js";

/** A number within one of a member's dimensions. */
interface Leaf {
  readonly name: string;
  readonly field: MemberField;
  readonly keys: readonly Key[];
}

function leavesOf(value: unknown, at: Leaf): Leaf[] {
  if (typeof value === "number") return [at];
  return (partsOf(value) ?? []).flatMap(([key, part]) =>
    leavesOf(part, { ...at, name: at.name + stepTo(key), keys: [...at.keys, key] }),
  );
}

function valueAt({ field, keys }: Leaf, read: ReadValue): unknown {
  let value = read(field.name);
  for (const key of keys)
    value = value instanceof Map ? value.get(key) : (value as Record<Key, unknown> | undefined)?.[key];
  return value;
}

/** The first pair of numbers whose names say that they are a position. */
function findPosition(fields: readonly MemberField[], read: ReadValue): [Leaf, Leaf] | undefined {
  const leaves = fields.flatMap((field) => leavesOf(read(field.name), { name: field.name, field, keys: [] }));
  const byName = new Map(leaves.map((leaf) => [leaf.name, leaf]));
  for (const x of leaves) {
    const y = partnerOf(x.name, byName);
    if (y) return [x, y];
  }
  return undefined;
}

export class Positions<L extends Line> {
  /** By member, and then by run. */
  readonly lines = new Map<string, { x: L; y: L }[]>();
  #position: [x: Leaf, y: Leaf] | undefined;
  #searched = -1;

  constructor(
    private readonly fields: readonly MemberField[],
    private readonly runs: number,
    private readonly newLine: () => L,
  ) {}

  get axes(): TrackAxes | undefined {
    const [x, y] = this.#position ?? [];
    return x && y && { x: x.name, y: y.name, unit: x.field.unit };
  }

  add(member: string, run: number, tick: number, read: ReadValue): void {
    // One member of each tick is enough to tell.
    if (this.#searched < tick) this.#position ??= findPosition(this.fields, read);
    this.#searched = tick;
    const [x, y] = this.#position?.map((leaf) => valueAt(leaf, read)) ?? [];
    if (typeof x !== "number" || typeof y !== "number") return;
    const lines =
      this.lines.get(member) ?? Array.from({ length: this.runs }, () => ({ x: this.newLine(), y: this.newLine() }));
    this.lines.set(member, lines);
    lines[run]?.x.add(tick, x);
    lines[run]?.y.add(tick, y);
  }

  tracksOf(member: string): MemberData["tracks"] {
    return (this.lines.get(member) ?? []).map(({ x, y }) => ({ x: x.data(), y: y.data() }));
  }
}

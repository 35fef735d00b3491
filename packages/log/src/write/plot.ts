// What other programs plot. They need a schema with one type for each field, which is learnt here from the
// values, since a dimension's TypeScript type is gone at run time.
import { decodeValue, isObject, type Json } from "@sd-logic/core/internal";

/** The most fields that one dimension adds to the schema. A record keyed by ids would never stop. */
const MAX_FIELDS = 256;
/** The most ticks on which one dimension may add to it. */
const MAX_GROWTHS = 16;
const MAX_LEVELS = 16;
/** A typed array with more base64 than this, such as an image, is not worth writing twice. */
const MAX_BASE64 = 11_000;

const LONE_SURROGATE = /\p{Surrogate}/u;

/** Text without half a surrogate pair, which PlotJuggler's JSON parser refuses. */
export const wellFormed = (text: string): string => text.replace(/\p{Surrogate}/gu, "\ufffd");

const NOT_FINITE: readonly unknown[] = ["NaN", "Infinity", "-Infinity"];

type Fields = { readonly [key: string]: Json };

/** A place in a value. It keeps the type of the first thing seen there. */
interface Shape {
  type?: string;
  /** An object's fields, or an array's one `items`. */
  readonly within: Map<string, Shape>;
}

/** The nearest plain data to a tagged value, if there is any. */
function untag(data: Fields): Json | undefined {
  const { $: tag, v } = data;
  if (tag === "-0") return 0;
  if (tag === "Date" || tag === "Set") return v;
  if (tag === "bigint") return Number.isFinite(Number(v)) ? Number(v) : undefined;
  if (tag === "Map" || tag === "Object" || tag === "bare") {
    const named = (v as [Json, Json][]).filter(([key]) => !isObject(key) && key !== "$" && key !== "__proto__");
    return Object.fromEntries(named);
  }
  if (typeof v !== "string" || v.length > MAX_BASE64) return undefined;
  const numbers = Array.from(decodeValue(data) as ArrayLike<number | bigint>, Number);
  return numbers.map((number) => (Number.isFinite(number) ? number : { $: "NaN" }));
}

function schemaOf({ type, within }: Shape): Json | undefined {
  if (type === undefined) return undefined;
  const known = [...within].flatMap(([key, shape]) => {
    const schema = schemaOf(shape);
    return schema ? [[key, schema] as const] : [];
  });
  if (type === "array" && within.get("items")?.type === "number")
    return { type, items: { type: "number", nullable: true } };
  if (type === "array") return known[0] && { type, items: known[0][1] };
  return type === "object" ? { type, properties: Object.fromEntries(known) } : { type };
}

/** One dimension as plots see it. */
export class Plot {
  private readonly root: Shape = { within: new Map() };
  private fields = 0;
  private growths = 0;
  private mayGrow = true;
  /** Whether the last call of `show` changed the schema. */
  grew = false;

  /** `kind` is the dimension's, and fixes the type if it is a primitive one. */
  constructor(kind: string) {
    if (kind === "number" || kind === "boolean" || kind === "string") this.root.type = kind;
  }

  /** Its JSON schema, once it has shown something with a type. */
  schema(): Json | undefined {
    return schemaOf(this.root);
  }

  /** As much of an encoded value as fits the schema. If all of it does, this returns `data` itself. */
  show(data: Json, mayGrow: boolean): Json | undefined {
    this.grew = false;
    this.mayGrow = mayGrow && this.growths < MAX_GROWTHS;
    const shown = this.fit(data, this.root, 0);
    if (this.grew) this.growths++;
    return shown;
  }

  private fit(data: Json | undefined, shape: Shape | undefined, level: number): Json | undefined {
    if (data === null || data === undefined || !shape || level > MAX_LEVELS) return undefined;
    if (isObject(data) && "$" in data) return this.fit(untag(data as Fields), shape, level);
    const type = Array.isArray(data) ? "array" : typeof data;
    if (shape.type === undefined && this.mayGrow) {
      shape.type = type;
      // An array enters the schema with its first item.
      this.grew ||= type !== "array";
    }
    if (shape.type !== type) return undefined;
    if (type === "array") return this.fitArray(data as readonly Json[], shape, level);
    if (type === "object") return this.fitObject(data as Fields, shape, level);
    return typeof data === "string" && LONE_SURROGATE.test(data) ? undefined : data;
  }

  private place({ within }: Shape, key: string): Shape | undefined {
    if (!within.has(key) && this.mayGrow && this.fields < MAX_FIELDS && !LONE_SURROGATE.test(key)) {
      within.set(key, { within: new Map() });
      this.fields++;
    }
    return within.get(key);
  }

  private fitItem(item: Json, place: Shape | undefined, level: number): Json | undefined {
    const tagged = isObject(item) && "$" in item;
    // JSON has no such number. A plot shows null as a gap, and the rest of the array in its place.
    if (tagged && NOT_FINITE.includes(item.$)) return this.fit(0, place, level) === undefined ? undefined : null;
    const plain = tagged ? untag(item as Fields) : item;
    if (plain === null || plain === undefined) return place?.type === "number" ? null : undefined;
    // A schema may not nest arrays directly.
    return this.fit(Array.isArray(plain) ? { items: plain } : plain, place, level);
  }

  private fitArray(items: readonly Json[], shape: Shape, level: number): Json | undefined {
    const place = this.place(shape, "items");
    let shown: Json[] | undefined;
    for (const [i, item] of items.entries()) {
      const fitted = this.fitItem(item, place, level + 1);
      // Leaving out one item would shift the rest.
      if (fitted === undefined) return undefined;
      if (fitted === item) continue;
      shown ??= [...items];
      shown[i] = fitted;
    }
    return shown ?? items;
  }

  private fitObject(fields: Fields, shape: Shape, level: number): Json {
    let shown: Record<string, Json | undefined> | undefined;
    for (const key of Object.keys(fields)) {
      const fitted = this.fit(fields[key], this.place(shape, key), level + 1);
      if (fitted === fields[key]) continue;
      shown ??= { ...fields };
      // JSON.stringify drops a field that is undefined.
      shown[key] = fitted;
    }
    return (shown as Fields | undefined) ?? fields;
  }
}

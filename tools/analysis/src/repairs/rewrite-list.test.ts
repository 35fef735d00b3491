import fc from "fast-check";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { applyEdits, narrowed } from "./edit.js";
import { fewestMoves } from "./fewest-moves.js";
import { isWhole } from "./list-layout.js";
import { insertEntry, rewriteList } from "./rewrite-list.js";

const parse = (text) => ts.createSourceFile("list.ts", text, ts.ScriptTarget.Latest, true);
const listIn = (text) => parse(text).statements[0].expression;
const namesIn = (text) => listIn(text).elements.map((element) => element.getText());

/** Reorders a list of one-letter names so that each of `rules`, such as "ab" for a before b, holds. */
function reorder(text, ...rules) {
  const names = namesIn(text);
  const needs = names.map((name) => rules.flatMap(([first, then]) => (then === name ? names.indexOf(first) : [])));
  return applyEdits(text, rewriteList(listIn(text), { order: fewestMoves(needs) }));
}

const REORDERED = [
  ["one line", "[b, a]", "[a, b]"],
  ["its own spacing", "[ b,a, ]", "[ a,b, ]"],
  [
    "comments above",
    "[\n  // B\n  // more\n  b,\n  /** A */\n  a,\n]",
    "[\n  /** A */\n  a,\n  // B\n  // more\n  b,\n]",
  ],
  ["comments beside, and no last comma", "[\n\tb, // B, b\n\ta // A\n]", "[\n\ta, // A\n\tb // B, b\n]"],
  ["block comments before", "[/* B */ b, /* A */ a]", "[/* A */ a, /* B */ b]"],
  ["block comments after", "[b /* B */, a /* A */]", "[a /* A */, b /* B */]"],
  ["the list's own comments", "[ // all\n  b,\n  a,\n  // old,\n]", "[ // all\n  a,\n  b,\n  // old,\n]"],
  [
    "groups",
    "[\n  c,\n\n  // Two\n\n  b,\n  d,\n\n  e,\n  a,\n]",
    "[\n  c,\n\n  // Two\n\n  a,\n  b,\n  d,\n\n  e,\n]",
  ],
  ["leading commas", "[ b // B\n, a // A\n]", "[ a // A\n, b // B\n]"],
  ["a line comment off the bracket", "[b, // B\n  a]", "[a,\n  b // B\n  ]"],
  ["a heading on a line of its own", "[b,\n  // A\n  a]", "[\n  // A\n  a,\n  b]"],
];

test.each(REORDERED)("reordering keeps %s", (_, before, after) => {
  expect(reorder(before, "ab")).toBe(after);
  expect(reorder(before.replaceAll("\n", "\r\n"), "ab")).toBe(after.replaceAll("\n", "\r\n"));
});

test("an entry that moves down joins the group of the entry that it needs", () => {
  expect(reorder("[\n  c,\n  a,\n  b,\n\n  d,\n]", "ac", "bc")).toBe("[\n  a,\n  b,\n  c,\n\n  d,\n]");
});

test.each([
  ["[]", "[z]"],
  ["[a]", "[a, z]"],
  ["[ a,b ]", "[ a,b,z ]"],
  ["[\r\n    a, // A\r\n]", "[\r\n    a, // A\r\n    z,\r\n]"],
  ["[\n  a,\n\n  b // B\n]", "[\n  a,\n\n  b, // B\n  z\n]"],
  ["[ // none\n]", "[ // none\nz]"],
])("appending to %j", (before, after) => {
  expect(applyEdits(before, insertEntry(listIn(before), "z"))).toBe(after);
});

test("an edit within an entry moves with it", () => {
  const inner = { file: "list.ts", start: 3, end: 4, text: "past" };
  const edits = rewriteList(listIn("[b(x), a]"), { order: fewestMoves([[1], []]) }, [inner]);
  expect(applyEdits("[b(x), a]", edits)).toBe("[a, b(past)]");
});

test("a half-typed list is not whole", () => {
  const texts = ["[a, b]", "[]", "[a, b", "[a, [b]", "[a b]", "[a,, b]", "["];
  expect(texts.filter((text) => isWhole(listIn(text)))).toEqual(["[a, b]", "[]"]);
});

test("an edit never begins or ends inside a character or a line end", () => {
  const whole = (old, text) => narrowed(old, { file: "", start: 0, end: old.length, text });
  expect(whole("a😀b", "a😁b")).toMatchObject({ start: 1, end: 3, text: "😁" });
  expect(whole("a\r\nb", "a\nb")).toMatchObject({ start: 1, end: 3, text: "\n" });
});

test("in any layout, the entries take their order and every comment stays with its entry", () => {
  const style = fc.record({
    lead: fc.constantFrom("", "/*@*/ ", "\n//@\n", "\n  /*@\n*/\n  "),
    hug: fc.constantFrom("", " /*@*/"),
    tail: fc.constantFrom("", " ", "\n", "\n\n", " //@\n", " /*@*/\n", "\n\n// loose\n\n"),
    rank: fc.nat(9),
  });
  fc.assert(
    fc.property(fc.array(style, { minLength: 1, maxLength: 7 }), fc.boolean(), (styles, lastComma) => {
      const entries = styles.map(({ lead, hug, tail }, i) =>
        `${lead}n${i}${hug}${lastComma || i < styles.length - 1 ? "," : ""}${tail}`.replaceAll("@", `n${i}`),
      );
      const before = `[${entries.join("")}]`;
      const order = fewestMoves(styles.map(({ rank }) => styles.flatMap((other, i) => (other.rank < rank ? i : []))));
      const after = applyEdits(before, rewriteList(listIn(before), { order }));
      expect(parse(after).parseDiagnostics).toEqual([]);
      expect(namesIn(after)).toEqual(order.positions.map((i) => `n${i}`));
      expect(after.match(/n\d/g)).toEqual(order.positions.flatMap((i) => entries[i].match(/n\d/g)));
      expect(after.match(/loose/g)).toEqual(before.match(/loose/g));
      if (order.moved.size === 0) expect(after).toBe(before);
    }),
    { seed: 3, numRuns: 1000 },
  );
});

// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are source code
import { runInThisContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { returnsJust } from "./literal.js";

const evaluate = (source) => runInThisContext(`(${source}\n)`);

test.each([
  "() => ({ a: 1, b: 2 })",
  "t=>({b:t.x/2,a:[1,2].map(n=>({c:n}))})",
  "({ a, b = { c: 1 } }) => ({ a, b, })",
  `() => ({ "a": "}, c: {", 'b': "'" })`,
  "({ x }) => {\n  // It's a comment: return `{ c }`\n  if (x) return { a: 1, b: 2 };\n  return { b: x / 2, a: 3 }\n}",
  "function named({ x }) { return { a: x, b: x ? 1 : 2 }; }",
  "{ logic({ x }) { return { a: x, b: x }; } }.logic",
])("the keys show in %j", (source) => {
  expect(returnsJust(evaluate(source), ["a", "b"])).toBe(true);
});

test.each([
  "() => ({})",
  "() => ({ b: 1 })",
  "() => ({ a: 1, b: 2 })",
  "() => ({ a: 1, ...rest })",
  "() => ({ [a]: 1 })",
  "() => ({ a: 1, get b() {} })",
  "() => ({ a: 1, __proto__: other })",
  "() => ({ a: 1 }).a",
  "() => ({ a: 1 }.a)",
  "() => ({ a: 1 }, other)",
  "() => ({ a: 1 }) && other",
  "() => ({ a } = other)",
  "() => other",
  "() => { a: 1 }",
  "x => y => ({ a: 1 })",
  "() => function () { return { a: 1 }; }",
  "() => { return { a: 1 }.a; }",
  "() => { return { a: 1 }, other; }",
  "() => { return { a: 1 }\n[key]; }",
  "(x) => { if (x) return other; return { a: 1 }; }",
  "(x) => { if (x) return\u00a0other; return { a: 1 }; }",
  "() => { try { return { a: 1 }; } finally { return other; } }",
  "async () => ({ a: 1 })",
  "async x => ({ a: 1 })",
  "async function () { return { a: 1 }; }",
  "{ async logic() { return { a: 1 }; } }.logic",
  "function* () { return { a: 1 }; }",
  "{ *logic() { return { a: 1 }; } }.logic",
  "(() => ({ a: 1 })).bind()",
  "new Proxy(() => ({ a: 1 }), {})",
  "Object.assign(() => other, { toString: () => '() => ({ a: 1 })' })",
  "() => ({ a: /[(]/, b: /[)]/ })",
  "() => ({ a: `(`, b: `)` })",
  "() => ({ a: 1 /* (\n */, b: 2 /* )\n */ })",
  "() => ({ a: 1 // (\n, b: 2 // )\n })",
  "() => ({ a: 1 <!-- (\n, b: 2 <!-- )\n })",
  "() => ({ a: 1\n--> (\n, b: 2\n--> )\n })",
  String.raw`() => ({ a: "\"", b: "\"" })`,
  '() => ({ a: "\u2028//(", b: "\u2028//)"\n })',
  "() => ({ a: 1,\n// \u2028 b: 2\n })",
])("it is not certain that %j returns just a", (source) => {
  expect(returnsJust(evaluate(source), ["a"])).toBe(false);
});

test("a number is not the key that it looks like", () => {
  const logic = evaluate("() => ({ 1e3: 0 })");
  expect(returnsJust(logic, ["1e3"])).toBe(false);
});

test("a function that passes returns just those keys, however it is written", () => {
  const mark = fc.constantFrom(..."(){}[],:;/'\"`", "//", "/*", "\u2028", "\u2028//", " return ", "b: ");
  const text = fc.array(mark, { maxLength: 3 }).map((marks) => marks.join(""));
  const value = fc.oneof(
    fc.constantFrom("1", "x / 2", "[1, 2]", "{ b: 1 }", "(1, 2)", "x ? 1 : 2"),
    fc
      .tuple(fc.constantFrom('"#"', "'#'", "`#`", "/[#]/", "1 /*#*/", "1 //#\n", "1\n//#\n"), text)
      .map(([form, inside]) => form.replace("#", inside)),
  );
  const entry = fc.tuple(fc.constantFrom("a", "a", '"a"', "b", "[`b`]"), value).map((pair) => pair.join(": "));
  const literal = fc.array(entry, { minLength: 1, maxLength: 2 }).map((entries) => `{ ${entries} }`);
  const forms = fc.constantFrom("x => (#)", "x => (#) && (@)", "x => { if (x) return #; return @; }");
  let passed = 0;
  fc.assert(
    fc.property(forms, literal, literal, (form, first, second) => {
      let logic: (x: number) => object;
      try {
        logic = evaluate(form.replace("#", first).replace("@", second));
        logic(0);
        logic(1);
      } catch {
        return;
      }
      if (!returnsJust(logic, ["a"])) return;
      passed++;
      for (const x of [0, 1]) expect(Object.keys(logic(x))).toEqual(["a"]);
    }),
    { seed: 1, numRuns: 5000 },
  );
  expect(passed).toBeGreaterThan(100);
});

// Instantiation counts are deterministic, unlike times. A change that moves one should mean to.
import { expect, test } from "vitest";
import { chainSource } from "../../tools/bench/src/workload.js";
import { parseErrors, tsconfig } from "../support/compile.js";
import { linkedProject } from "../support/project.js";

function measure(source, version) {
  const project = linkedProject({
    "chain.ts": source,
    "tsconfig.json": tsconfig({ strict: true, skipLibCheck: true }),
  });
  const { stdout } = project.tsc(version, "--extendedDiagnostics");
  return { errors: parseErrors(stdout), instantiations: Number(/Instantiations:\s+(\d+)/.exec(stdout)[1]) };
}

const PINNED = 440;

test.each(["5.9", "7"])(
  "a node costs the same at 200 and 2,000, where a swap is still found, on TypeScript %s",
  (version) => {
    const small = measure(chainSource({ nodes: 200 }), version);
    const large = measure(chainSource({ nodes: 2000, swapped: true }), version);
    expect(small.errors).toEqual([]);
    expect(large.errors).toMatchObject([{ text: expect.stringContaining('n1999 requires "d1998" before n1998') }]);
    expect(small.instantiations / 200).toBeLessThan(PINNED);
    expect(large.instantiations / 2000).toBeLessThan(PINNED);
  },
);

// The compiler goes over an anonymous object type again whenever it meets a list that holds it.
test("the cost stays linear with anonymous object types", () => {
  const [small, large] = [200, 1000].map((nodes) => {
    const source = chainSource({ nodes, objects: true }).replaceAll("typed<Point>", "typed<{ x: number; y: number }>");
    const { errors, instantiations } = measure(source, "7");
    expect(errors).toEqual([]);
    return instantiations / nodes;
  });
  expect(large).toBeLessThanOrEqual(small);
});

// The test that `shrink --test` writes. Users' text enters it only as string literals.
import { dirname, relative, sep } from "node:path";
import type { Shrunk } from "@sd-logic/sweep/shrink";

interface Paths {
  readonly test: string;
  readonly out: string;
  /** The model's file, and the name of its export. */
  readonly file: string;
  readonly name: string;
}

const quote = JSON.stringify;

function importOf(name: string): string {
  if (name === "default") return "model";
  return `{ ${/^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name)} as model }`;
}

export function testSource({ error, strict }: Shrunk, { test, out, file, name }: Paths): string {
  const stepsTo = (path: string): string[] => relative(dirname(test), path).split(sep);
  const dotted = (steps: readonly string[]): string => [...(steps[0] === ".." ? [] : ["."]), ...steps].join("/");
  // TypeScript wants the extension of what it would emit.
  const isTypeScript = /\.[cm]?tsx?$/.test(test);
  const source = dotted(stepsTo(isTypeScript ? file.replace(/\.([cm]?)tsx?$/, ".$1js") : file));
  const tested = strict ? 'dynamicModel(model.nodes, { periodMs: model.periodMs, safety: "strict" })' : "model";
  return `${strict ? 'import { dynamicModel } from "sd-logic";\n' : ""}import { replayNearby } from "sd-logic/sweep";
import { test } from "vitest";
import ${importOf(name)} from ${quote(source)};

test(${quote(`no ${error.code} at ${error.node}`)}, { timeout: 120_000 }, async () => {
  const log = new URL(${quote(dotted(stepsTo(out).map(encodeURIComponent)))}, import.meta.url);
  // It tries the log's inputs and others near them, since an unrelated change may move the failure without mending it.
  await replayNearby(${tested}, log);
});
`;
}

/**
 * The JavaScript engine and the processor that this process runs on, such as "Node.js 20 (V8 11.3) on linux x64".
 * Under two names, `**`, `Math.sin` and their like may round differently.
 */
export function engineName(): string {
  const { node, v8, bun, deno } = process.versions;
  const v8Release = `V8 ${v8.split(".", 2).join(".")}`;
  const runtime = deno ? `Deno ${Number.parseInt(deno, 10)}` : `Node.js ${Number.parseInt(node, 10)}`;
  // Bun claims a version of V8, but runs on JavaScriptCore.
  return `${bun ? `Bun ${bun}` : `${runtime} (${v8Release})`} on ${process.platform} ${process.arch}`;
}

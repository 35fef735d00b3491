// What a file is: whose, in which encoding, and for which module system.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Loader } from "esbuild";

export const SCRIPT: RegExp = /\.[cm]?[jt]sx?$/;
export const TYPESCRIPT: RegExp = /\.[cm]?tsx?$/;

/** sd-logic's own files, which are not under node_modules where it is linked. */
const DIST = fileURLToPath(new URL("..", import.meta.url));

/** Whether a file is the project's, and not a package's. */
export const isOwn = (path: string): boolean => !path.startsWith(DIST) && !path.split(sep).includes("node_modules");

/** The language of a file, as esbuild names it. */
export const loaderOf = (path: string): Loader =>
  path.endsWith(".txt")
    ? "text"
    : (extname(path)
        .replace(".node", "js")
        .replace(/^\.[cm]?/, "") as Loader);

/** One of the encodings that tsc takes. */
export function encodingOf(bytes: Buffer): "utf-8" | "utf-16le" | "utf-16be" {
  const mark = bytes.toString("hex", 0, 2);
  return mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8";
}

export function readText(path: string): string {
  const bytes = readFileSync(path);
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** Whether a file's extension, or else its package.json, makes it an ES module. */
export function isDeclaredModule(path: string): boolean {
  const letter = /\.([cm])[jt]s$/.exec(path)?.[1];
  if (letter) return letter === "m";
  for (let dir = dirname(path); dir !== dirname(dir) && basename(dir) !== "node_modules"; dir = dirname(dir)) {
    const manifest = join(dir, "package.json");
    if (existsSync(manifest)) return (JSON.parse(readText(manifest)) as { type?: string }).type === "module";
  }
  return false;
}

/** Whether a file gives its values through `exports`, whatever its package.json says. */
export const assignsExports = (text: string): boolean =>
  /(?:^|;)\s*(?:module\.exports\b|exports\.\w+\s*=|export\s*=)/m.test(text) &&
  !/(?:^|;)\s*export(?:\s+\w|\s*[{*])/m.test(text);

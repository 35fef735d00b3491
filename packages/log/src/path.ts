import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { demand, isObject } from "@sd-logic/core/internal";

/** A file's path, or its `file:` URL. */
export type Path = string | { readonly href: string };

export function demandPath(path: Path, what: string): string {
  if (isObject(path) && String(path.href).startsWith("file:")) return fileURLToPath(path.href);
  demand(typeof path === "string" && path !== "", what, "a file's path or URL", path);
  return path;
}

/** Whether two paths lead to one existing file. */
export function isSameFile(one: string, other: string): boolean {
  try {
    const [a, b] = [statSync(one, { bigint: true }), statSync(other, { bigint: true })];
    return a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
}

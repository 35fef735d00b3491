import { isAbsolute, relative } from "node:path";

/** A source that cannot be analysed. Its message is complete, and needs no stack trace. */
export class InputError extends Error {}

/** A path as the user would write it. */
export function shown(path: string): string {
  const near = relative(process.cwd(), path);
  return near === "" || near.startsWith("..") || isAbsolute(near) ? path : near;
}

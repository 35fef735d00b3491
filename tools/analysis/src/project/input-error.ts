import { isAbsolute, relative } from "node:path";
import type { ts } from "ts-morph";

/** A source that cannot be analysed. Its message is complete, and needs no stack trace. */
export class InputError extends Error {}

/** A path as the user would write it. */
export function shown(path: string): string {
  const near = relative(process.cwd(), path);
  return near === "" || near.startsWith("..") || isAbsolute(near) ? path : near;
}

/** `text`, after a place in tsc's form. */
export function located(file: ts.SourceFile, position: number, text: string): string {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return `${shown(file.fileName)}(${line + 1},${character + 1}): ${text}`;
}

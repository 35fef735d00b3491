// Writes repairs back to source files, changing no byte that they do not touch.
import { isUtf8 } from "node:buffer";
import { constants, readFileSync } from "node:fs";
import { access, chmod, stat, writeFile } from "node:fs/promises";
import { relative } from "node:path";
import { applyEdits, automaticRepairs, type Edit, type Problem } from "@sd-logic/analysis/check";
import type { SourceFile } from "ts-morph";
import { BadCall } from "../output/exit.js";
import { writeOutput } from "../output/write-output.js";

interface Decoded {
  readonly text: string;
  /** Gives a text the file's encoding and byte-order mark. */
  encode(text: string): Buffer;
}

function decode(bytes: Buffer): Decoded {
  const mark = ["efbbbf", "fffe", "feff"].find((hex) => bytes.toString("hex", 0, 3).startsWith(hex)) ?? "";
  const head = Buffer.from(mark, "hex");
  const body = bytes.subarray(head.length);
  // Any bytes survive as Latin-1, so a file in an old code page keeps its accents.
  const encoding = head.length === 2 ? "utf16le" : isUtf8(body) ? "utf8" : "latin1";
  const ordered = (given: Buffer): Buffer =>
    mark === "feff" ? Buffer.from(given.subarray(0, given.length & ~1)).swap16() : given;
  return {
    text: ordered(body).toString(encoding),
    encode: (text) => Buffer.concat([head, ordered(Buffer.from(text, encoding))]),
  };
}

/** The compiler replaces bytes that are not UTF-8. This has it read them in a way that can be written back. */
export function readLosslessly(files: readonly SourceFile[]): void {
  for (const file of files) {
    const { text } = decode(readFileSync(file.getFilePath()));
    if (text !== file.getFullText()) file.getProject().createSourceFile(file.getFilePath(), text, { overwrite: true });
  }
}

async function rewrite(file: SourceFile, edits: readonly Edit[]): Promise<void> {
  const path = relative(process.cwd(), file.getFilePath());
  await writeOutput(path, [], async (temporary) => {
    await access(path, constants.W_OK);
    const { text, encode } = decode(readFileSync(path));
    if (text !== file.getFullText()) throw new BadCall(`${path} changed while it was checked. Run this again.`);
    await writeFile(temporary, encode(applyEdits(text, edits)));
    await chmod(temporary, (await stat(path)).mode);
  });
}

/** Applies the repairs that leave no choice and do not get in each other's way. Says what it did, and where. */
export async function fixOnce(problems: readonly Problem[]): Promise<{ file: string; title: string }[]> {
  const chosen = automaticRepairs(problems);
  const byFile = new Map<string, { source: SourceFile; edits: Edit[] }>();
  for (const { problem, repair } of chosen) {
    for (const edit of repair.edits) {
      const known = byFile.get(edit.file) ?? {
        source: problem.owner.getProject().getSourceFileOrThrow(edit.file),
        edits: [],
      };
      known.edits.push(edit);
      byFile.set(edit.file, known);
    }
  }
  for (const { source, edits } of byFile.values()) await rewrite(source, edits);
  return chosen.flatMap(({ repair: { title, edits } }) =>
    [...new Set(edits.map(({ file }) => relative(process.cwd(), file)))].map((file) => ({ file, title })),
  );
}

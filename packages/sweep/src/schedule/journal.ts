// OUT.resume: a line that says which sweep it is, then a line for each part as it finishes. It has what the
// output lacks, such as messages, so the output is written anew from it. A finished sweep removes it.
import { closeSync, createReadStream, ftruncateSync, openSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import type { Outcome } from "../case.js";
import { refusal, writing } from "../errors.js";

export interface Identity {
  /** The model's fingerprint. */
  readonly code: string;
  /** A hash of the cases and what is measured. */
  readonly cases: string;
}

/** The outcomes of the cases from `from` on, and the parts that they were the first to reach. Older journals lack those. */
export type Entry = readonly [from: number, outcomes: readonly Outcome[], reached?: readonly number[]];

const FORMAT = "sd-logic sweep 1";

export const journalPathOf = (out: string): string => `${out}.resume`;

/** The whole lines of a journal, with where each ends. A sweep that was killed may have left half a line. */
async function* entriesOf(path: string): AsyncGenerator<{ entry: unknown; end: number }> {
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (!size) return;
  const input = createReadStream(path);
  let end = 0;
  try {
    for await (const line of createInterface({ input })) {
      end += Buffer.byteLength(line) + 1;
      if (end > size) return;
      yield { entry: JSON.parse(line), end };
    }
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw refusal(`cannot read ${path}: ${(error as Error).message}`);
  } finally {
    input.destroy();
  }
}

/** Some readers take these for the end of a line. */
const lineOf = (entry: unknown): string =>
  `${JSON.stringify(entry).replace(/[\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16)}`)}\n`;

export class Journal {
  private fd: number | undefined;
  /** How many bytes of the old journal stay. */
  private kept = 0;

  constructor(
    readonly path: string,
    private readonly identity: Identity,
  ) {}

  /** Gives `sink` the parts of an earlier run. It refuses those of another sweep before it gives any. */
  async read(sink: (entry: Entry) => void): Promise<void> {
    for await (const { entry, end } of entriesOf(this.path)) {
      if (this.kept > 0) sink(entry as Entry);
      else this.demandSame(entry);
      this.kept = end;
    }
  }

  private demandSame(header: unknown): void {
    const { format, code, cases } = Object(header) as Record<string, unknown>;
    const refuse = (why: string) => refusal(`${this.path} ${why}. Leave out \`resume\` to begin again.`);
    if (format !== FORMAT) throw refuse("is not from a sweep of this version of sd-logic");
    if (code !== this.identity.code) throw refuse("was written before the model's code changed");
    if (cases !== this.identity.cases) throw refuse("is from a sweep of other cases or measures");
  }

  /** Begins to write, after what `read` found. */
  open(): void {
    writing(this.path, () => {
      this.fd = openSync(this.path, this.kept > 0 ? "a" : "w");
      if (this.kept > 0) ftruncateSync(this.fd, this.kept);
    });
    if (this.kept === 0) this.write({ format: FORMAT, ...this.identity });
  }

  add(entry: Entry): void {
    this.write(entry);
  }

  private write(entry: unknown): void {
    writing(this.path, () => writeFileSync(this.fd as number, lineOf(entry)));
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  remove(): void {
    rmSync(this.path, { force: true });
  }
}

// What `run` and `replay` declare alike.
import { type Command, InvalidArgumentError } from "commander";

export interface ParamFlags {
  /** Each is `NAME=VALUE`. */
  readonly set?: string[];
  /** A JSON file. */
  readonly params?: string;
}

export interface ModelFlags extends ParamFlags {
  readonly strict?: boolean;
  readonly model?: string;
  readonly record?: string;
  readonly omit?: string[];
  readonly force?: boolean;
}

const numberParser =
  (expected: string, test: (value: number) => boolean) =>
  (text: string): number => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (!test(value)) throw new InvalidArgumentError(`It must be ${expected}.`);
    return value;
  };

type Parser = (text: string) => number;

export const finite: Parser = numberParser("a number", Number.isFinite);
export const nonNegative: Parser = numberParser("a number, 0 or more", (value) => Number.isFinite(value) && value >= 0);
export const whole: Parser = numberParser(
  "a whole number, 0 or more",
  (value) => Number.isSafeInteger(value) && value >= 0,
);

/** A time in seconds, or with "ms" after it. */
export function milliseconds(text: string): number {
  const [, amount, unit] = /^(.*?)(ms|s)?$/s.exec(text) ?? [];
  const ms = Number(amount) * (unit === "ms" ? 1 : 1000);
  if (!(ms > 0 && ms < Infinity)) throw new InvalidArgumentError("It must be a time above 0, such as 30 or 500ms.");
  return ms;
}

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export const withModelFlags = (command: Command): Command =>
  command
    .option("--model <name>", "the export to use, if the file has several models")
    .option("--set <name=value>", "give a parameter a value; may be repeated", repeated)
    .option("--params <file>", "take parameters from this JSON file; --set wins over it")
    .option("--strict", 'run under safety "strict", which finds impure logic and values changed in place')
    .option("--record <out>", "write the run to this MCAP file")
    .option("--omit <dimension>", "leave a dimension out of the recording; may be repeated", repeated)
    .option("--force", "let --record overwrite an existing file");

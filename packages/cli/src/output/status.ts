// Lines at the foot of the terminal that are drawn again as work goes on. In a pipe there are none.
import { printable } from "@sd-logic/show/text";

const REDRAW_MS = 100;
const BAR_WIDTH = 24;

export function bar(fraction: number): string {
  const share = Math.min(1, Math.max(0, fraction));
  const filled = Math.round(share * BAR_WIDTH);
  return `[${"#".repeat(filled)}${"-".repeat(BAR_WIDTH - filled)}] ${Math.floor(share * 100)}%`;
}

/** Shows what `lines` gives, ten times a second, and returns the function that takes it away. */
export function showStatus(lines: (rows: number) => readonly string[]): () => void {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return () => {};
  const write = stderr.write.bind(stderr);
  let drawn = 0;
  let midLine = false;

  function erase(): void {
    if (drawn > 0) write(`\r\x1b[${drawn}A\x1b[J`);
    drawn = 0;
  }

  function draw(): void {
    if (midLine) return;
    const shown = lines(Math.max(1, (stderr.rows || 24) - 2));
    // Wrapping is off meanwhile, so each line takes one row whatever its width.
    const text = `\x1b[?7l${shown.map((line) => `${printable(line)}\n`).join("")}\x1b[?7h`;
    write(drawn > 0 ? `\r\x1b[${drawn}A\x1b[J${text}` : text);
    drawn = shown.length;
  }

  // What the program prints goes above the status.
  const streams = [process.stdout, stderr].filter(({ isTTY }) => isTTY);
  const restores = streams.map((stream) => {
    const original = stream.write;
    stream.write = (...args: unknown[]): boolean => {
      erase();
      const last = (args[0] as string | Uint8Array).at(-1);
      if (last !== undefined) midLine = last !== "\n" && last !== 0x0a;
      return Reflect.apply(original, stream, args) as boolean;
    };
    return () => {
      stream.write = original;
    };
  });
  const timer = setInterval(draw, REDRAW_MS).unref();
  return () => {
    clearInterval(timer);
    erase();
    for (const restore of restores) restore();
  };
}

/** Runs `work` with a progress bar, which asks `fraction` how far along it is, from 0 to 1. */
export async function withProgress<T>(label: string, fraction: () => number, work: () => Promise<T>): Promise<T> {
  const hide = showStatus(() => [`${label} ${bar(fraction())}`]);
  try {
    return await work();
  } finally {
    hide();
  }
}

// Lines of text over a serial port that may be unplugged, and plugged in again.
import { writeSync } from "node:fs";
import { ReadlineParser, SerialPort } from "serialport";

const RETRY_MS = 200;

export class SerialLink {
  #port: SerialPort | undefined;
  #retry: NodeJS.Timeout | undefined;
  #lastProblem = "";

  constructor(
    private readonly path: string,
    private readonly onLine: (line: string) => void,
  ) {}

  /** Keeps trying until `close`. */
  open(): void {
    const port = new SerialPort({ path: this.path, baudRate: 115_200 });
    const lost = (error?: Error | null): unknown => this.#port === port && this.#reopen(error?.message ?? "closed");
    this.#port = port.on("error", lost).on("close", lost).on("end", lost);
    // A run may end while its port is still opening.
    port.on("open", () => this.#port === port || port.close(() => {}));
    port.pipe(new ReadlineParser()).on("data", this.onLine);
  }

  #reopen(cause: string): void {
    const problem = `${this.path}: ${cause}. Trying again.`;
    if (problem !== this.#lastProblem) console.error(problem);
    this.#lastProblem = problem;
    this.close();
    this.#retry = setTimeout(() => this.open(), RETRY_MS);
  }

  /** Sends a line now or never, since a command that waited would be stale. It is with the driver when this returns. */
  send(line: string): void {
    const port = this.#port;
    if (!port?.isOpen) return;
    try {
      // On Windows a port has no file descriptor, and so no way to write before the process ends.
      if (process.platform === "win32") port.write(`${line}\n`);
      else writeSync((port.port as { fd: number }).fd, `${line}\n`);
    } catch (error) {
      // EAGAIN is a full buffer. Anything else is a pulled cable, which serialport misses if it was between two reads.
      const { code, message } = error as NodeJS.ErrnoException;
      if (code !== "EAGAIN") this.#reopen(message);
    }
  }

  close(): void {
    const port = this.#port;
    this.#port = undefined;
    clearTimeout(this.#retry);
    if (port?.isOpen) port.close(() => {});
  }
}

/** The number in a line such as `S12.5`, if it begins with that letter. A line that was cut or garbled has none. */
export function numberIn(line: string, letter: string): number | undefined {
  const [, first, digits] = /^([A-Z])(-?\d+(?:\.\d+)?)\r?$/.exec(line) ?? [];
  return first === letter ? Number(digits) : undefined;
}

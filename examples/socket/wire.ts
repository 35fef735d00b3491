// What the controller and the plant send each other: one number a line.
import type { Socket } from "node:net";
import { createInterface } from "node:readline";

export const HOST = "127.0.0.1";

/** Calls `listener` with each number that arrives. A garbled line or a broken connection counts as silence. */
export function listen(socket: Socket, listener: (value: number) => void): void {
  const ignore = (): void => {};
  socket.setNoDelay().on("error", ignore);
  createInterface({ input: socket })
    .on("error", ignore)
    .on("line", (line) => {
      if (line.trim() !== "" && Number.isFinite(Number(line))) listener(Number(line));
    });
}

/** Sends a number, unless the peer has stopped reading: by the time it did, the number would be stale. */
export function send(socket: Socket, value: number): void {
  if (socket.writable && !socket.writableNeedDrain) socket.write(`${value}\n`);
}

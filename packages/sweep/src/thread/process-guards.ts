// Keeps a thread alive when the model calls `process.exit` or throws outside a tick, and collects its warnings.
import { reasonFor } from "../errors.js";

/** Thrown in place of ending the thread, so that the tick names the node, and no new thread must start. */
class Exit extends Error {}

let exit: Exit | undefined;
const warnings = new Set<string>();
const MAX_WARNINGS = 20;

export function warn(message: string): void {
  if (warnings.size < MAX_WARNINGS) warnings.add(message);
}

export function guardProcess(): void {
  process.exit = (status) => {
    exit = new Exit(`process.exit(${status ?? ""})`);
    throw exit;
  };
  // It comes when the thread is next idle, so the case in hand need not be the one that caused it.
  process.on("uncaughtException", (error) => {
    if (error === exit) exit = undefined;
    warn(`the model's code threw outside any tick: ${reasonFor(error)}`);
  });
}

/** The call of `process.exit` since this was last asked, if there was one. The model may have caught what it threw. */
export function takeExit(): string | undefined {
  const call = exit?.message;
  exit = undefined;
  return call;
}

export function takeWarnings(): string[] {
  const taken = [...warnings];
  warnings.clear();
  return taken;
}

import { chmod, mkdir, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { BadCall } from "./exit.js";

/** Like a device or a pipe, a file that the caller holds open must be written to, not replaced. */
const OPEN_FILE = /^\/(dev\/(stdout|stderr|fd\/)|proc\/)/;

const find = (path: string) => stat(path, { bigint: true }).catch(() => undefined);

const isSystemError = (error: unknown): error is NodeJS.ErrnoException => error instanceof Error && "syscall" in error;

/**
 * Has `write` fill a temporary file, which then takes the place of `out`. So a failure leaves earlier
 * output as it was. `out` may not be one of the command's `inputs`.
 */
export async function writeOutput(
  out: string,
  inputs: readonly string[],
  write: (path: string) => Promise<void>,
): Promise<void> {
  const existing = await find(out);
  if (existing?.isDirectory()) throw new BadCall(`${out} is a folder. Name a file to write.`);
  for (const input of existing ? await Promise.all(inputs.map(find)) : []) {
    if (input?.ino === existing?.ino && input?.dev === existing?.dev) {
      throw new BadCall(`${out} is an input of this command. Name another file to write.`);
    }
  }
  let temporary: string | undefined;
  try {
    if (existing && (!existing.isFile() || OPEN_FILE.test(out))) return await write(out);
    const target = existing ? await realpath(out) : out;
    await mkdir(dirname(target), { recursive: true });
    temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    await write(temporary);
    if (existing) await chmod(temporary, Number(existing.mode));
    await rename(temporary, target);
  } catch (error) {
    if (temporary) await rm(temporary, { force: true });
    throw isSystemError(error) ? new BadCall(`cannot write ${out}: ${error.message}`) : error;
  }
}

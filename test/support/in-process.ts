import { vi } from "vitest";
import { runCommand } from "../../packages/cli/src/program.js";

/** As `project.cli`, for the commands that read source, but in this process, where the compiler is loaded already. */
export async function cliIn(project, ...args) {
  const [home, printed] = [process.cwd(), { stdout: "", stderr: "" }];
  const add = (stream, end) => (text) => {
    printed[stream] += text + end;
    return true;
  };
  const spies = [
    vi.spyOn(console, "log").mockImplementation(add("stdout", "\n")),
    vi.spyOn(console, "error").mockImplementation(add("stderr", "\n")),
    vi.spyOn(process.stdout, "write").mockImplementation(add("stdout", "")),
  ];
  process.chdir(project.dir);
  try {
    await runCommand(args);
    return { status: process.exitCode ?? 0, ...printed };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}

// A folder outside the checkout where "sd-logic" is the built package, as it is for a user.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

export const ROOT: string = fileURLToPath(new URL("../../..", import.meta.url));
const HERE = fileURLToPath(new URL(".", import.meta.url));

const NEEDED_BY_REACTOR_TS = ["command-line-args", "command-line-usage", "microtime", "ulog"];

/** What a module loads as it is installed. Anything else is bundled into it. */
const PACKAGES: Record<string, string> = {
  "sd-logic": ROOT,
  ...Object.fromEntries(
    ["xstate", "bitecs", ...NEEDED_BY_REACTOR_TS].map((name) => [name, join(ROOT, "node_modules", name)]),
  ),
};

export class Project {
  readonly dir: string = realpathSync(mkdtempSync(join(tmpdir(), "sd-logic-bench-")));
  private modules = 0;

  constructor() {
    mkdirSync(join(this.dir, "node_modules"));
    for (const [name, path] of Object.entries(PACKAGES))
      symlinkSync(path, join(this.dir, "node_modules", name), "junction");
    this.write("package.json", '{ "type": "module" }');
  }

  /** Writes a file, and returns its path. */
  write(name: string, text: string): string {
    writeFileSync(join(this.dir, name), text);
    return join(this.dir, name);
  }

  /** Makes TypeScript source into a module for plain Node.js, and returns its path. Relative imports start from this folder. */
  module(source: string): string {
    const outfile = join(this.dir, `module${this.modules++}.js`);
    const stdin = { contents: source, loader: "ts", resolveDir: HERE } as const;
    buildSync({ stdin, outfile, bundle: true, format: "esm", platform: "node", external: Object.keys(PACKAGES) });
    return outfile;
  }

  /** Runs a program of the child folder, and returns the JSON that it prints. */
  ask<Answer>(child: string, ...args: string[]): Answer {
    const program = this.module(`import "./child/${child}.js";`);
    return JSON.parse(execFileSync(process.execPath, ["--expose-gc", program, ...args], { encoding: "utf8" }));
  }

  remove(): void {
    rmSync(this.dir, { recursive: true, force: true });
  }
}

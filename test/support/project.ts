// Projects outside the checkout that use the built package, as a user's would.
import { execFileSync, spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, inject } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMPILERS = { "5.9": "typescript-5.9", "6": "typescript-6", "7": "typescript" };

const NODE_WARNING = /^\(node:\d+\) (\[\w+\] )?\w+Warning/m;

/** A new, empty folder. */
export const folder = () => mkdtempSync(join(inject("scratch"), "folder-"));

function open(parent, files) {
  const dir = mkdtempSync(join(parent, "project-"));
  const path = (name) => join(dir, name);
  const node = (args, options = {}) => {
    const ran = spawnSync(process.execPath, args, { cwd: dir, encoding: "utf8", maxBuffer: 2 ** 28, ...options });
    return { status: ran.status, stdout: ran.stdout, stderr: ran.stderr };
  };
  const bin = join(parent, "node_modules/sd-logic/dist/cli/main.js");
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    }
  };
  write({ "package.json": '{ "type": "module" }', ...files });
  return {
    dir,
    bin,
    path,
    write,
    node,
    read: (name) => readFileSync(path(name), "utf8"),
    cli(...args) {
      const ran = node([bin, ...args]);
      expect(ran.stderr).not.toMatch(NODE_WARNING);
      return ran;
    },
    tsx: (...args) => node([join(ROOT, "node_modules/tsx/dist/cli.mjs"), ...args]),
    tsc: (version, ...args) => node([join(ROOT, "node_modules", COMPILERS[version], "bin/tsc"), ...args]),
  };
}

/** Fills a folder once for all the workers of a run. */
function once(name, fill) {
  const target = join(inject("scratch"), name);
  if (existsSync(target)) return target;
  const draft = folder();
  fill(draft);
  try {
    renameSync(draft, target);
  } catch (error) {
    if (!existsSync(target)) throw error;
  }
  return target;
}

export function npm(cwd, ...args) {
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: process.env.NPM_EXTRA_CA_CERTS };
  return execFileSync("npm", args, { cwd, env, encoding: "utf8", stdio: "pipe" });
}

/** A project of `files` where sd-logic is a link to this checkout. It is quick to make. */
export function linkedProject(files = {}) {
  const parent = once("linked", (dir) => {
    mkdirSync(join(dir, "node_modules"));
    symlinkSync(ROOT, join(dir, "node_modules/sd-logic"), "junction");
    symlinkSync(join(ROOT, "node_modules/@types"), join(dir, "node_modules/@types"), "junction");
  });
  return open(parent, files);
}

/** A project of `files` with a copy of the built package, less its dependencies. The compiler can reach only what it exports. */
export function copiedProject(files = {}) {
  const parent = once("copied", (dir) => {
    for (const name of ["package.json", "dist"])
      cpSync(join(ROOT, name), join(dir, "node_modules/sd-logic", name), { recursive: true });
  });
  return open(parent, files);
}

/** The tarball that `npm pack` makes. */
export function tarball() {
  const dir = once("packed", (into) => {
    const [{ filename }] = JSON.parse(npm(ROOT, "pack", "--json", "--pack-destination", into));
    renameSync(join(into, filename), join(into, "sd-logic.tgz"));
  });
  return join(dir, "sd-logic.tgz");
}

/** A project of `files` where sd-logic is installed from its tarball. */
export function installedProject(files = {}) {
  const parent = once("installed", (dir) => {
    writeFileSync(join(dir, "package.json"), "{}");
    npm(dir, "install", "--prefer-offline", "--no-audit", "--no-fund", tarball(), "@types/node@20");
  });
  return open(parent, files);
}

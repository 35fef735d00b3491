// Installs and builds whatever is missing or out of date. Plain JavaScript, since it runs before any install.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
// Progress goes to stderr, which leaves stdout to the script that was asked for.
const run = (command) => execSync(command, { cwd: root, stdio: ["ignore", 2, 2] });
const read = (path) => (existsSync(join(root, path)) ? readFileSync(join(root, path), "utf8") : "");

function sources(folder) {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === "node_modules" || entry.name.endsWith(".test.ts")) return [];
    return entry.isDirectory() ? sources(`${folder}/${entry.name}`) : `${folder}/${entry.name}`;
  });
}

function isInstalled() {
  const installed = JSON.parse(read("node_modules/.package-lock.json") || "{}").packages ?? {};
  const locked = Object.entries(JSON.parse(read("package-lock.json")).packages);
  return locked.every(
    ([path, { optional, version }]) => path === "" || optional || installed[path]?.version === version,
  );
}

// `npm pack --dry-run` and `npm install --global` pass their flags down to this install.
if (!isInstalled()) run("npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run --no-global");

const hash = createHash("sha256");
for (const path of [
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  ...sources("packages"),
  ...sources("tools"),
].sort()) {
  hash.update(path).update(read(path));
}
const digest = hash.digest("hex");
if (read("dist/.sources") !== digest) {
  run("npm run --silent build");
  writeFileSync(join(root, "dist/.sources"), digest);
}

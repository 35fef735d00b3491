// Outside programs that some tests need. Those tests skip without them, unless `.ci/run` demands them.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path of the first of `names` on PATH, or `undefined`. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found && process.env.SD_LOGIC_TEST_ALL) throw new Error(`${names[0]} is not on PATH.`);
  return found;
}

export const findChromium = () => findProgram("chromium", "chromium-browser", "google-chrome");

export async function launchChromium() {
  const { chromium } = await import("playwright-core");
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  // Even so, it would look up its maker's hosts.
  args.push("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
  return chromium.launch({ executablePath: findChromium(), args });
}

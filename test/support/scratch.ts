// Gives each test run one folder outside the checkout, and removes it afterwards.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup({ provide }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "sd-logic-test-")));
  provide("scratch", scratch);
  return () => rmSync(scratch, { recursive: true, force: true });
}

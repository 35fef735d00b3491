// `npm run docs` builds the site.
import { join } from "node:path";
import { LIBRARIES, ROOT } from "../../build/src/entries.js";
import { buildSite } from "./site.js";

const out = join(ROOT, "site");
if (await buildSite({ root: ROOT, libraries: LIBRARIES, out })) console.log(join(out, "index.html"));
else process.exitCode = 1;

// `npm run bench -- [SECTION...]` prints the tables of docs/internals/performance.md.
import { cpus } from "node:os";
import { Project } from "./project.js";
import { compiler } from "./sections/compiler.js";
import { creation } from "./sections/creation.js";
import { editor } from "./sections/editor.js";
import { lateness } from "./sections/lateness.js";
import { live } from "./sections/live.js";
import { log } from "./sections/log.js";
import { lsp } from "./sections/lsp.js";
import { members } from "./sections/members.js";
import { memory } from "./sections/memory.js";
import { search, tuning } from "./sections/search.js";
import { size } from "./sections/size.js";
import { sweep } from "./sections/sweep.js";
import { depth, manners, numbers, objects, rivals, rules, states, tutorial } from "./sections/ticks.js";

type Section = (project: Project) => unknown;

const SECTIONS = new Map<string, Section>(
  Object.entries({
    compiler,
    editor,
    lsp,
    numbers,
    manners,
    states,
    rivals,
    objects,
    depth,
    rules,
    tutorial,
    members,
    memory,
    creation,
    size,
    lateness,
    log,
    live,
    sweep,
    search,
    tuning,
  }),
);

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !SECTIONS.has(name));
if (unknown !== undefined) {
  console.error(`There is no section "${unknown}". The sections are: ${[...SECTIONS.keys()].join(", ")}.`);
  process.exit(2);
}

const project = new Project();
process.on("exit", () => project.remove());
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
console.log(`Node.js ${process.versions.node}, ${process.platform}, ${cpus().length} cores of ${cpus()[0]?.model}.\n`);
for (const [name, section] of SECTIONS) if (wanted.length === 0 || wanted.includes(name)) await section(project);

import { library } from "../contestants/library.js";
import { tutorial } from "../contestants/tutorial.js";
import type { Project } from "../project.js";
import { Lane, warmed } from "../race.js";
import { table, whole } from "../report.js";

const TICKS = 10_000_000;

/** What stays in use after ten million ticks. */
export async function memory(project: Project): Promise<void> {
  const contestants = [
    library("100 nodes of numbers", { nodes: 100 }),
    library("10 nodes of objects, read 1,000 ticks back", { nodes: 10, objects: true, depth: 1000 }),
    tutorial("The tutorial, by a flat-out `run`", { run: true }),
    tutorial("The tutorial, interpreted", { interpreted: true }),
  ];
  const growths: [string, number][] = [];
  for (const contestant of contestants) {
    const lane = new Lane(project, contestant);
    try {
      await warmed(lane);
      // The first answer includes the code that finds it.
      await lane.ask("growth", 1);
      growths.push([lane.name, await lane.ask("growth", TICKS)]);
    } finally {
      lane.stop();
    }
  }
  const rows = growths.map(([name, bytes]) => [name, whole(bytes)]);
  table(`Memory over ${whole(TICKS)} ticks`, ["Model", "Growth in bytes"], rows);
}

// What the members of an `instances` cost.
import type { CrowdCost } from "../child/crowd.js";
import { crowd, crowdSource } from "../contestants/members.js";
import type { Project } from "../project.js";
import { Lane, type Race, race, warmed } from "../race.js";
import { membersRace, robotsRace } from "../races.js";
import { figure, table, times, whole } from "../report.js";

const COUNT = 1000;

/** `counts` has the number of members that a tick of each contestant runs. */
async function print(project: Project, title: string, entry: Race, counts: (i: number) => number): Promise<void> {
  const all = (await race(project, entry)).map(({ name, ns }, i) => ({ name, ns: ns / counts(i) }));
  const rows = all.map(({ name, ns }) => [name, figure(ns), times(ns / (all[0]?.ns as number))]);
  table(title, ["Contestant", "ns a member and tick", "Ratio"], rows);
}

function scale(project: Project): void {
  const crowds = [{ count: 1000 }, { count: 10_000 }, { count: 100_000 }, { count: 1000, turnover: 10 }];
  const rows = crowds.map(({ count, turnover = 0 }) => {
    const { tickMs, bytes, forkMs } = project.ask<CrowdCost>("crowd", project.module(crowdSource({ count, turnover })));
    return [
      whole(count),
      whole(turnover),
      figure((1e6 * tickMs) / count),
      whole(bytes / count),
      figure(forkMs / tickMs),
    ];
  });
  const head = ["Members", "Replaced on each tick", "ns a member and tick", "Bytes a member", "A fork, in ticks"];
  table("More members", head, rows);
}

async function turnover(project: Project): Promise<void> {
  const lane = new Lane(project, crowd("turnover", { count: COUNT, turnover: 100 }));
  try {
    await warmed(lane);
    await lane.ask("growth", 1);
    const growth = await lane.ask("growth", 10_000);
    table("Memory over 1,000,000 births and deaths", ["Members", "Growth in bytes"], [[whole(COUNT), whole(growth)]]);
  } finally {
    lane.stop();
  }
}

export async function members(project: Project): Promise<void> {
  await print(project, "1,000 members of 10 nodes of numbers", membersRace(COUNT), () => COUNT);
  await print(project, "1,000 members with states and a PID", robotsRace(COUNT), (i) => (i === 0 ? 1 : COUNT));
  scale(project);
  await turnover(project);
}

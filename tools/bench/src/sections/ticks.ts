// What a tick costs.
import type { Project } from "../project.js";
import { type Race, type Result, race } from "../race.js";
import {
  depthRace,
  mannersRace,
  numbersRace,
  objectsRace,
  rivalsRace,
  rulesRace,
  SAFE,
  statesRace,
  tutorialRace,
} from "../races.js";
import { figure, table, times, whole } from "../report.js";

interface Placing extends Result {
  /** Its time over the baseline's. */
  readonly ratio: number;
}

async function placings(project: Project, entry: Race): Promise<Placing[]> {
  const results = await race(project, entry);
  return results.map((result) => ({ ...result, ratio: result.ns / (results[0] as Result).ns }));
}

async function print(project: Project, title: string, entry: Race): Promise<void> {
  const all = await placings(project, entry);
  const rows = all.map(({ name, ns, ratio, bytes }) => [name, figure(ns), times(ratio), whole(bytes)]);
  table(title, ["Contestant", "ns a tick", "Ratio", "Bytes a tick"], rows);
}

export async function numbers(project: Project): Promise<void> {
  await print(project, "100 nodes of numbers", numbersRace(100));
}

export async function rivals(project: Project): Promise<void> {
  for (const nodes of [10, 100]) await print(project, `Other libraries, ${nodes} nodes`, rivalsRace(nodes));
}

export async function objects(project: Project): Promise<void> {
  await print(project, "60 nodes of objects", objectsRace(60));
}

export async function manners(project: Project): Promise<void> {
  await print(project, "60 nodes, written and run in other ways", mannersRace(60));
}

export async function states(project: Project): Promise<void> {
  for (const stay of [50, 1])
    await print(
      project,
      `A ring of states, with a change ${stay > 1 ? `every ${stay} ticks` : "on every tick"}`,
      statesRace(stay),
    );
}

export async function depth(project: Project): Promise<void> {
  const rows = [];
  for (const ticks of [1, 1000, 100_000]) {
    const [hand, safe] = (await placings(project, depthRace(100, ticks))) as [Placing, Placing];
    rows.push([whole(ticks), figure(hand.ns), figure(safe.ns), times(safe.ratio), whole(safe.bytes)]);
  }
  table("100 nodes with deep histories", ["Ticks back", "By hand, ns", `${SAFE}, ns`, "Ratio", "Bytes a tick"], rows);
}

export async function rules(project: Project): Promise<void> {
  await print(project, "A rule, by the length of its window", rulesRace([10, 1000, 100_000]));
}

export async function tutorial(project: Project): Promise<void> {
  await print(project, "The tutorial", tutorialRace());
}

// What a tick costs.
import type { Project } from "../project.js";
import { type Race, type Result, race } from "../race.js";
import {
  depthRace,
  mannersRace,
  numbersRace,
  objectsRace,
  rivalsRace,
  SAFE,
  statesRace,
  tutorialRace,
  UNSAFE,
} from "../races.js";
import { figure, goal, table, times, whole } from "../report.js";

interface Placing extends Result {
  /** Its time over the baseline's. */
  readonly ratio: number;
}

async function placings(project: Project, entry: Race): Promise<Placing[]> {
  const results = await race(project, entry);
  return results.map((result) => ({ ...result, ratio: result.ns / (results[0] as Result).ns }));
}

async function print(project: Project, title: string, entry: Race): Promise<Placing[]> {
  const all = await placings(project, entry);
  const rows = all.map(({ name, ns, ratio, bytes }) => [name, figure(ns), times(ratio), whole(bytes)]);
  table(title, ["Contestant", "ns a tick", "Ratio", "Bytes a tick"], rows);
  return all;
}

export async function numbers(project: Project): Promise<void> {
  const all = await print(project, "100 nodes of numbers", numbersRace(100));
  const of = (wanted: string): Placing => all.find(({ name }) => name === wanted) as Placing;
  const tuned = all[1] as Placing;
  const against = ({ ratio, ns }: Placing): string => `${times(ratio)} (${times(ns / tuned.ns)} the tuned loop)`;
  goal(`100-node tick against code by hand, ${UNSAFE}`, against(of(UNSAFE)), "1.5x", "1.0x");
  goal(`The same, ${SAFE}`, against(of(SAFE)), "4x", "1.5x");
  goal(`Allocation in that tick, ${SAFE}`, `${whole(of(SAFE).bytes)} bytes`, "", "none");
}

export async function rivals(project: Project): Promise<void> {
  const small = await print(project, "Other libraries, 10 nodes", rivalsRace(10));
  const large = await print(project, "Other libraries, 100 nodes", rivalsRace(100));
  for (const [i, { name, ratio }] of small.entries()) {
    const measured = `${times(ratio)} and ${times((large[i] as Placing).ratio)} faster`;
    if (i > 0) goal(`10 and 100 nodes against ${name}`, measured, "30x", "100x");
  }
}

export async function objects(project: Project): Promise<void> {
  await print(project, "60 nodes of objects", objectsRace(60));
}

export async function manners(project: Project): Promise<void> {
  await print(project, "60 nodes, written and run in other ways", mannersRace(60));
}

export async function states(project: Project): Promise<void> {
  for (const stay of [50, 1]) await print(project, `A ring of states, ${stay} ticks in each`, statesRace(stay));
}

export async function depth(project: Project): Promise<void> {
  const rows = [];
  for (const ticks of [1, 1000, 100_000]) {
    const [hand, safe] = (await placings(project, depthRace(100, ticks))) as [Placing, Placing];
    rows.push([whole(ticks), figure(hand.ns), figure(safe.ns), times(safe.ratio), whole(safe.bytes)]);
  }
  table("100 nodes with deep histories", ["Ticks back", "By hand, ns", `${SAFE}, ns`, "Ratio", "Bytes a tick"], rows);
}

export async function tutorial(project: Project): Promise<void> {
  await print(project, "The tutorial", tutorialRace());
}

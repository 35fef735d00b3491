import type { Creation } from "../child/creation.js";
import type { Project } from "../project.js";
import { figure, goal, table, times, whole } from "../report.js";
import { chainSource } from "../workload.js";

/** Whether the cost of a model grows in step with its nodes. */
export function creation(project: Project): void {
  const usPerNode = new Map<number, number>();
  const rows = [1000, 3000, 10_000, 30_000].map((nodes) => {
    const { modelMs, firstTickMs } = project.ask<Creation>("creation", project.module(chainSource({ nodes })));
    const us = (1000 * (modelMs + firstTickMs)) / nodes;
    usPerNode.set(nodes, us);
    return [whole(nodes), figure(modelMs), figure(firstTickMs), figure(us)];
  });
  table("Creating a model", ["Nodes", "`dynamicModel`, ms", "`start` and the first tick, ms", "Both, µs a node"], rows);
  const ratio = (usPerNode.get(10_000) as number) / (usPerNode.get(1000) as number);
  goal("Creating a 10,000-node `dynamicModel`", `${times(ratio)} the time a node of 1,000`, "linear");
}

import type { Creation } from "../child/creation.js";
import type { Project } from "../project.js";
import { figure, table, whole } from "../report.js";
import { chainSource } from "../workload.js";

/** Whether the cost of a model grows in step with its nodes. */
export function creation(project: Project): void {
  const rows = [1000, 3000, 10_000, 30_000].map((nodes) => {
    const { modelMs, firstTickMs } = project.ask<Creation>("creation", project.module(chainSource({ nodes })));
    const us = (1000 * (modelMs + firstTickMs)) / nodes;
    return [whole(nodes), figure(modelMs), figure(firstTickMs), figure(us)];
  });
  table("Creating a model", ["Nodes", "`dynamicModel`, ms", "`start` and 20 ticks, ms", "Both, µs a node"], rows);
}

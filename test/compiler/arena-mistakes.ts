// Ordinary mistakes, made one at a time in the arena.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT } from "../support/project.js";

/** The robot's files. Each imports only from those before it. */
export const FILES = ["geometry", "arena", "route", "dimensions", "world", "travel", "skills", "mission", "robot"];

export const ARENA = Object.fromEntries(
  FILES.map((name) => [name, readFileSync(join(ROOT, "examples/arena", `${name}.ts`), "utf8")]),
);

/** The arena's sources, with the first `from` in `file` replaced. */
export function arenaWith([file, from, to]) {
  expect(ARENA[file]).toContain(from);
  return { ...ARENA, [file]: ARENA[file].replace(from, to) };
}

const WORK = "supervisor/running/work";
const WORLD = "[terrain, wheels, claw, physics, camera]";

/**
 * Each has the change; the file of its error and the text that this lies at the start of; and how the error begins, which
 * is with a code unless the words are the compiler's own.
 */
// biome-ignore format: a table
export const MISTAKES = {
  "a result that is missing": [["skills", "({ lowering: true, gripping: true })", "({ lowering: true })"], "skills", "logic: () => ({ lowering", 'Missing_sd: clamp estimates "gripping"'],
  "an estimate that is missing": [["travel", "[leg, speed, turn]", "[leg, speed]"], "travel", "logic({ pose, route", 'Extra_sd: follow returns "turn"'],
  "async logic": [["skills", "logic: ({ score })", "logic: async ({ score })"], "skills", "logic: async", "Async_logic: nextPlace"],
  "a result of the wrong type": [["skills", "({ turn: 3 })", '({ turn: "3" })'], "skills", 'turn: "3"', "Type 'string' is not assignable to type 'number'"],
  "a read that is not declared": [["skills", "requires: [d.score]", "requires: []"], "skills", "score }) => ({ place", "Property 'score' does not exist"],
  "two reads with one key": [["skills", "[d.score]", "[d.score, d.score.past(1, V(0))]"], "skills", "requires: [d.score,", "Duplicate_key: nextPlace"],
  "two nodes swapped": [["world", "claw, physics", "physics, claw"], "world", "physics, claw", 'Premature_sd_req: physics requires'],
  "a node left out": [["world", WORLD, "[terrain, wheels, claw, physics]"], "robot", "supervisor, noC", `Never_written_req: ${WORK}/mission/search/survey/remember requires "sightings"`],
  "a node listed twice": [["world", "physics, camera]", "physics, camera, claw]"], "world", "claw] })", "Duplicate_node"],
  "an input left out": [["robot", "[operator, world", "[world"], "robot", "supervisor, noC", 'Never_written_req: supervisor requires "emergency"'],
  "two subsystems swapped": [["robot", "world, supervisor", "supervisor, world"], "robot", "supervisor, world", `Premature_sd_req: ${WORK}/`],
  "a node after its reader, within a state": [["robot", "nextPlace, missionWith(planner)", "missionWith(planner), nextPlace"], "robot", "missionWith(planner)", "Premature_sd_req: mission/collect/each/ball/try/fetch/carry/approach/"],
  "a cycle through two borders": [["world", "d.speed.past(1, V(0))", "d.speed"], "robot", "world, supervisor", 'Premature_sd_req: world/wheels requires "speed" in a cycle that no order can mend'],
  "a node that needs itself": [["travel", "leg.past(1, V(0))", "leg"], "travel", '{ name: "drive"', 'Premature_sd_req: follow requires "leg" in a cycle'],
  "a second writer, across borders": [["world", "estimates: [d.arm, d.jaw],\n  logic: ({ lowering, gripping, arm, jaw, clock }) => ({", "estimates: [d.arm, d.jaw, d.place],\n  logic: ({ lowering, gripping, arm, jaw, clock }) => ({ place: HOME,"], "robot", "supervisor, noC", `Overwriting_sd_estimate: ${WORK}/nextPlace estimates "place", which world/claw already`],
  "one name with two types": [["robot", "requires: [elapsed, score]", 'requires: [elapsed, score, sd("rocks", String)]'], "robot", "supervisor, noC", 'Conflicting_sd_type: supervisor requires "rocks" as another type than world/terrain'],
  "a missing entry of the outer otherwise": [["robot", "speed: 0, ", ""], "robot", "world, supervisor", 'Conditional_sd_req: world/wheels requires "speed", which supervisor estimates'],
  "a missing entry of an inner otherwise": [["mission", "{ found: [] }", "{}"], "robot", "supervisor, noC", `Conditional_sd_req: ${WORK}/mission/collect/each requires "found", which ${WORK}/mission estimates`],
  "a misspelt key of otherwise": [["robot", "gripping: Hold", "griping: Hold"], "robot", "griping", 'Invalid_argument: the otherwise of supervisor names "griping"'],
  "one with a plain value": [["robot", "lowering: false", "lowring: false"], "robot", "lowring", 'Invalid_argument: the otherwise of supervisor names "lowring"'],
  "one deep within": [["travel", "route: Hold", "rout: Hold"], "travel", "rout:", 'Invalid_argument: the otherwise of travel names "rout"'],
  "a default of the wrong type": [["robot", "turn: 0", "turn: false"], "robot", "turn: false", "Type 'boolean' is not assignable"],
  "a misspelt key of bind": [["mission", "{ goal: place }", "{ gaol: place }"], "mission", "bind:", 'Invalid_argument: approach has no dimension "gaol"'],
  "a binding of another type": [["mission", "{ goal: place }", "{ goal: score }"], "mission", "bind:", 'Conflicting_sd_type: "goal" of approach'],
  "a number as when": [["mission", "when: allFound", "when: score"], "mission", "when: score", "Invalid_argument: the when of an exit of mission is no condition."],
  "one in the machine's own exit": [["robot", "when: emergency", "when: score"], "robot", "when: score", "Invalid_argument: the when of an exit of supervisor is no condition."],
  "a number as until": [["skills", "until: jawOpen", "until: d.jaw"], "skills", "until: d.jaw", 'Invalid_argument: the until of step "open" of grab is no condition.'],
  "a number as a task's when": [["travel", "when: entered", "when: cruise"], "travel", "when: cruise", "Invalid_argument: the when of planner is no condition."],
  "a boolean as a time": [["travel", "timeoutMs: 3000", "timeoutMs: planned"], "travel", "timeoutMs: planned", "Type 'Lang<boolean,"],
  "a misspelt key of a step": [["skills", "failWhen:", "failwhen:"], "skills", "failwhen", "Object literal may only specify known properties"],
  "a misspelt target": [["mission", 'to: "collect"', 'to: "colect"'], "mission", 'to: "colect"', 'Unknown_state: mission has no state "colect".'],
  "a misspelt first state": [["robot", 'initial: "running"', 'initial: "run"'], "robot", "initial", 'Unknown_state: supervisor has no state "run".'],
  "a state that nothing leads to": [["mission", '{ when: allHome, to: "parked" }', ""], "mission", "parked: {}", 'Unreachable_state: no chain of exits leads to "parked"'],
  "an exit with no condition": [["mission", "when: allFound, ", ""], "mission", '{ to: "collect"', 'Invalid_argument: an exit of state "search" of mission must have just one'],
  "an exit that tests this tick's value": [["mission", "found.past(1, V([]))", "found"], "mission", "search: {", 'Premature_sd_req: mission tests "found"'],
  "a step with no end": [["skills", ", until: jawOpen", ""], "skills", '{ name: "open", run', 'Endless_step: step "open" of grab cannot end'],
  "a failure with no exit": [["mission", '{ failed: true, to: "search" },', ""], "mission", "search: {", 'Unhandled_failure: "search" of mission'],
  "a fallback that can fail too": [["mission", "forMs: 900", "until: linedUp, timeoutMs: 900"], "mission", "collect: {", 'Unhandled_failure: "collect" of mission'],
  "a retry of what cannot fail": [["skills", ", failWhen: missed", ""], "mission", "run: grab", "Invalid_argument: tries retries grab, which cannot fail."],
  "an item of another type": [["mission", "of: known, item: goal", "of: known, item: score"], "mission", "item: score", "Conflicting_sd_type: the items of each"],
};

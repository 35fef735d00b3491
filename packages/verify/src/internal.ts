// For sweeps, searches and shrinking, which bundle what they use of it. Not published, and free to change.

export { type Choices, choose, drawnChoice, type Vary, variesOf } from "./choices.js";
export { type GoalVerdict, type RuleVerdict, Verdicts } from "./verdicts.js";

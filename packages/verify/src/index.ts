export { above, always, and, below, type Condition, eventually, implies, not, or } from "./condition.js";
export { goal } from "./goal.js";
export { rule } from "./rule.js";
export { vary } from "./vary.js";

// Every case of ./cases, in one project for each compiler.
import { behaviours } from "./cases/behaviour.js";
import { composites } from "./cases/compose.js";
import { failures } from "./cases/failure.js";
import { feeds } from "./cases/feed.js";
import { members } from "./cases/instances.js";
import { models } from "./cases/model.js";
import { modelTypes } from "./cases/model-type.js";
import { nodes } from "./cases/node.js";
import { rules } from "./cases/verify.js";
import { suite } from "./suite.js";

suite({
  ...nodes,
  ...models,
  ...modelTypes,
  ...composites,
  ...behaviours,
  ...failures,
  ...members,
  ...rules,
  ...feeds,
});

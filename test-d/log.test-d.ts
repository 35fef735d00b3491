import { lang, model, node, restore, type Snapshot, sd, snapshot } from "sd-logic";
import { recordTo, replay, startRecording } from "sd-logic/log";
import { expectError, expectType } from "tsd";

const x = sd("x", Number);
const stranger = sd("stranger", Boolean);
const robot = model([node({ name: "one", requires: [], estimates: [x], logic: () => ({ x: 1 }) })]);
const machine = robot.start();

expectType<Snapshot>(snapshot(machine));
expectError(snapshot(robot));

// A restored or replayed machine keeps its model's checks.
const restored = restore(robot, JSON.parse("{}"));
expectType<typeof machine>(restored);
restored.run({ until: lang({ requires: [x], logic: ({ x }) => x > 1 }) });
expectError(restored.run({ until: stranger }));
expectType<Promise<typeof machine>>(replay(robot, "run.mcap", { tolerance: 1e-9, record: recordTo("new.mcap") }));

robot.run({ record: recordTo("run.mcap", { omit: [x, "y"], force: true }) });
expectError(robot.run({ record: "run.mcap" }));
expectType<Promise<void>>(startRecording(machine, "run.mcap").close());

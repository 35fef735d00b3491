// Prints how long it takes to make a model of the nodes in a module, and then to start it and run 20 ticks, which generates its code.
import { pathToFileURL } from "node:url";
import { dynamicModel, type SeqModel } from "sd-logic";

export interface Creation {
  modelMs: number;
  firstTickMs: number;
}

const { nodes }: SeqModel = (await import(pathToFileURL(process.argv[2] as string).href)).default;
const best: Creation = { modelMs: Infinity, firstTickMs: Infinity };
for (let round = 0; round < 5; round++) {
  globalThis.gc?.();
  const began = performance.now();
  const model = dynamicModel(nodes);
  const made = performance.now();
  const machine = model.start();
  while (machine.ticks < 20) machine.tick();
  best.modelMs = Math.min(best.modelMs, made - began);
  best.firstTickMs = Math.min(best.firstTickMs, performance.now() - made);
}
console.log(JSON.stringify(best));

// Runs the nodes that a JSON file lists: tsx main.ts good.json
// After a change to nodes.ts: sd-logic gen nodes.ts --out checker.ts
import { readFileSync } from "node:fs";
import { dynamicModel } from "sd-logic";
import { check, guards } from "./checker.js";
import * as catalogue from "./nodes.js";

function readNames(path: string | undefined): string[] {
  try {
    if (path === undefined) throw new Error("name a config file, such as good.json");
    // TextDecoder drops the byte-order mark that some editors write.
    return JSON.parse(new TextDecoder().decode(readFileSync(path))).nodes;
  } catch (error) {
    console.error(`Cannot read the config: ${(error as Error).message}`);
    process.exit(2);
  }
}

const names = readNames(process.argv[2]);
const problems = check(names);
for (const { file, line, message } of problems) console.error(file ? `${file}:${line}: ${message}` : message);
if (problems.length > 0) process.exit(1);

const nodes = names.flatMap((name) => Object.values(catalogue).filter((node) => node.name === name));
await dynamicModel(nodes, { guards }).run({ ticks: 20, seed: 1 });

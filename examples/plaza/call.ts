// The command line.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { SETTINGS, type Settings } from "./settings.js";
import { BadInput } from "./table.js";

const ADJUSTABLE = Object.entries(SETTINGS).flatMap(([name, value]) => (typeof value === "number" ? name : []));

export const USAGE = `Usage: npm run -s plaza -- [DIR] [options]

Localises a lawn mower from the CSV files in DIR, or on simulated data.

  --filter ekf|particle  the filter (default: ekf)
  --out FILE             write t,x,y,heading for each odometry row
  --seed N               seed the particle filter (default: 1)
  --set NAME=VALUE       change a setting; may be repeated
  --record FILE          record the run as an MCAP log
  --force                let --record overwrite a file

Settings: ${ADJUSTABLE.join(", ")}`;

export interface Call {
  readonly dir: string | undefined;
  readonly filter: "ekf" | "particle";
  readonly out: string | undefined;
  readonly seed: number;
  readonly settings: Settings;
  readonly record: string | undefined;
  readonly force: boolean;
}

function parse(args: string[]) {
  const text = { type: "string" } as const;
  const flag = { type: "boolean" } as const;
  const options = {
    filter: text,
    out: text,
    seed: text,
    set: { ...text, multiple: true },
    record: text,
    force: flag,
    help: flag,
  } as const;
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new BadInput(`${(error as Error).message.split(". ")[0]}. See --help.`);
  }
}

function change(settings: Settings, assignment: string): Settings {
  const [, name = assignment, value] = /^(.*?)=(.*)$/.exec(assignment) ?? [];
  if (!ADJUSTABLE.includes(name))
    throw new BadInput(`there is no setting "${name}". Pick from ${ADJUSTABLE.join(", ")}.`);
  if (!(Number(value) > 0 && Number(value) < Infinity))
    throw new BadInput(`--set ${name}=VALUE needs a number above 0.`);
  return { ...settings, [name]: Number(value) };
}

/** npm runs a script in the package's folder, but paths are meant from where it was called. */
const fromCaller = (path: string | undefined): string | undefined =>
  path && process.env.npm_lifecycle_event === "plaza" ? resolve(process.env.INIT_CWD ?? "", path) : path;

/** What was asked for, or `undefined` for help. */
export function parseCall(args: string[]): Call | undefined {
  const { values, positionals } = parse(args);
  const { filter = "ekf", seed = "1", set = [], force = false } = values;
  if (values.help) return undefined;
  if (positionals.length > 1) throw new BadInput(`expected one folder, but got ${positionals.join(", ")}.`);
  if (filter !== "ekf" && filter !== "particle")
    throw new BadInput(`--filter must be ekf or particle, not "${filter}".`);
  if (!/^-?\d+$/.test(seed)) throw new BadInput(`--seed must be a whole number, not "${seed}".`);
  const [dir, out, record] = [positionals[0], values.out, values.record].map(fromCaller);
  return { dir, filter, out, seed: Number(seed), settings: set.reduce(change, SETTINGS), record, force };
}

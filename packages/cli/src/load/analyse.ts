import { BadCall } from "../output/exit.js";

type Analysis = typeof import("@sd-logic/analysis");

/** Loads the analysis, and with it ts-morph, for `work`. A source that it cannot read is a `BadCall`. */
export async function analyse<T>(work: (analysis: Analysis) => T | Promise<T>): Promise<T> {
  const analysis = await import("@sd-logic/analysis");
  try {
    return await work(analysis);
  } catch (error) {
    throw error instanceof analysis.InputError ? new BadCall(error.message) : error;
  }
}

import { describe } from "../errors/arguments.js";

/** What a thrown value says. */
export const reasonOf = (thrown: unknown): string => (thrown instanceof Error ? thrown.message : describe(thrown));

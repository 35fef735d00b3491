import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../../..", import.meta.url));

/** A subpath of the published package. It is built for `import` and for `require`, with types. */
export interface Library {
  readonly specifier: string;
  /** Its files in dist, less their extensions. */
  readonly name: string;
  readonly source: string;
}

export const LIBRARIES: readonly Library[] = [
  { specifier: "sd-logic", name: "index", source: "packages/core/src/index.ts" },
  { specifier: "sd-logic/estimators", name: "estimators", source: "packages/estimators/src/index.ts" },
  { specifier: "sd-logic/live", name: "live", source: "packages/live/src/index.ts" },
  { specifier: "sd-logic/log", name: "log", source: "packages/log/src/index.ts" },
  { specifier: "sd-logic/sweep", name: "sweep", source: "packages/sweep/src/index.ts" },
  { specifier: "sd-logic/testing", name: "testing", source: "packages/testing/src/index.ts" },
  { specifier: "sd-logic/verify", name: "verify", source: "packages/verify/src/index.ts" },
];

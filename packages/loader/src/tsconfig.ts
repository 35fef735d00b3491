import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { createFilesMatcher, createPathsMatcher, getTsconfig, parseTsconfig, type TsConfigResult } from "get-tsconfig";

/** `config`, and the projects that it refers to, however indirectly. */
function withReferences(config: TsConfigResult): TsConfigResult[] {
  const found = new Map([[resolve(config.path), config]]);
  for (const [from, { config }] of found) {
    for (const reference of config.references ?? []) {
      const target = resolve(dirname(from), reference.path);
      const path = statSync(target, { throwIfNoEntry: false })?.isDirectory() ? join(target, "tsconfig.json") : target;
      if (!found.has(path) && existsSync(path)) found.set(path, { path, config: parseTsconfig(path) });
    }
  }
  return [...found.values()];
}

/** The nearest tsconfig.json, or the project that it refers to that includes `file`. As in tsx, a broken one is none. */
export function tsconfigFor(file: string): TsConfigResult | undefined {
  try {
    const nearest = getTsconfig(dirname(file)) ?? getTsconfig(dirname(file), "jsconfig.json");
    if (!nearest) return undefined;
    return withReferences(nearest).find((project) => createFilesMatcher(project)(file)) ?? nearest;
  } catch {
    return undefined;
  }
}

/** Where a name may lead by the importer's own tsconfig. tsx knows only the entry's, and a monorepo has several. */
export function aliasesOf(specifier: string, importer: string): string[] {
  const config = tsconfigFor(importer);
  return (config && createPathsMatcher(config)?.(specifier)) ?? [];
}

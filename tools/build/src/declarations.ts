import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { LIBRARIES, ROOT } from "./entries.js";
import { REFUSED_PART, withRefusedOverloads } from "./refused-overloads.js";

const SPECIFIER = /(?<=(?:from |import\()")[^"]+(?=")/g;

/** The library needs these whatever the user's `target`, which on TypeScript 5 is ES5 by default. */
const LIB = '/// <reference lib="es2020" />\n';

/** The private modules that public types may come from. They need none of Node.js's types. */
const INTERNALS: Readonly<Record<string, string>> = {
  "@sd-logic/core/internal": "packages/core/src/internal",
  "@sd-logic/verify/internal": "packages/verify/src/internal",
};

/** The source, from the root and less its extension, that a specifier in `from` names, if it is ours. */
function sourceOf(specifier: string, from: string): string | undefined {
  if (specifier.startsWith(".")) return posix.join(posix.dirname(from), specifier).replace(/\.js$/, "");
  if (specifier.startsWith("@sd-logic/")) {
    const source = INTERNALS[specifier];
    if (!source) throw new Error(`A public type in ${from} comes from ${specifier}, whose types are not published.`);
    return source;
  }
  return LIBRARIES.find((library) => library.specifier === specifier)?.source.replace(/\.ts$/, "");
}

function emit(outDir: string): void {
  const config = join(outDir, "tsconfig.json");
  const compilerOptions = {
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: ROOT,
    outDir,
    typeRoots: [join(ROOT, "node_modules/@types")],
  };
  const files = LIBRARIES.map(({ source }) => join(ROOT, source));
  const internals = Object.values(INTERNALS).map((source) => join(ROOT, `${source}.ts`));
  const embedded = join(ROOT, "tools/build/src/embedded.d.ts");
  writeFileSync(
    config,
    JSON.stringify({
      extends: join(ROOT, "tsconfig.json"),
      compilerOptions,
      files: [...files, ...internals, embedded, join(ROOT, `${REFUSED_PART}.ts`)],
      include: [],
    }),
  );
  execFileSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), "-p", config], { stdio: "inherit" });
}

/**
 * Writes the declarations once, as CommonJS, which both kinds of module can import. So `import` and
 * `require` see the very same types, and a node from one fits a model from the other.
 */
export function writeDeclarations(dist: string): void {
  const emitted = mkdtempSync(join(tmpdir(), "sd-logic-types-"));
  try {
    emit(emitted);
    const reached = new Set(LIBRARIES.map(({ source }) => source.replace(/\.ts$/, "")));
    for (const source of reached) {
      const declared = readFileSync(join(emitted, `${source}.d.ts`), "utf8");
      const toRefusedPart = `./${posix.relative(posix.dirname(source), REFUSED_PART)}.js`;
      const text = withRefusedOverloads(declared, toRefusedPart).replace(SPECIFIER, (specifier) => {
        const target = sourceOf(specifier, source);
        if (!target) return specifier;
        reached.add(target);
        return `./${posix.relative(posix.dirname(source), target)}.cjs`.replace("./../", "../");
      });
      const path = join(dist, "types", `${source}.d.cts`);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
  } finally {
    rmSync(emitted, { recursive: true });
  }
  for (const { name, source } of LIBRARIES) {
    const text = `${LIB}export * from "./types/${source.replace(/\.ts$/, ".cjs")}";\n`;
    for (const extension of ["d.ts", "d.cts"]) writeFileSync(join(dist, `${name}.${extension}`), text);
  }
}

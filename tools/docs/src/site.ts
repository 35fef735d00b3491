// The site: API pages from the doc comments, with the Markdown pages beside them.
import { join } from "node:path";
import { Application, Converter, OptionDefaults, TSConfigReader } from "typedoc";
import type { Library } from "../../build/src/entries.js";
import { anchorAsGitHubDoes, arrangePages, countCodeAsText, hideMarks } from "./arrange.js";

export interface Site {
  /** Holds README.md, docs/ and tsconfig.json. */
  readonly root: string;
  readonly libraries: readonly Pick<Library, "specifier" | "source">[];
  readonly out: string;
}

/** Builds the site, and says whether it is sound. Each export without a comment and each broken link is printed. */
export async function buildSite({ root, libraries, out }: Site): Promise<boolean> {
  const app = await Application.bootstrap(
    {
      name: "sd-logic",
      entryPoints: libraries.map(({ source }) => join(root, source)),
      tsconfig: join(root, "tsconfig.json"),
      readme: join(root, "README.md"),
      projectDocuments: [join(root, "docs/**/*.md")],
      alwaysCreateEntryPointModule: true,
      highlightLanguages: [...OptionDefaults.highlightLanguages, "lua", "toml", "python", "csv"],
      markdownItLoader: (parser) => parser.core.ruler.push("code-as-text", countCodeAsText),
      groupOrder: ["Tutorial", "Guides", "Reference", "API", "Internals", "Functions", "Variables", "*"],
      navigation: { includeGroups: true, includeFolders: false },
      sortEntryPoints: false,
      // `npm run typecheck` does that.
      skipErrorChecking: true,
      excludeInternal: true,
      excludeExternals: true,
      disableSources: true,
      validation: { notDocumented: true, invalidLink: true, invalidPath: true, notExported: false },
      requiredToBeDocumented: ["Class", "Enum", "Function", "Interface", "TypeAlias", "Variable"],
      logLevel: "Warn",
    },
    [new TSConfigReader()],
  );
  anchorAsGitHubDoes();
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    hideMarks(project);
    arrangePages(project, new Map(libraries.map(({ source, specifier }) => [join(root, source), specifier])));
  });
  const project = await app.convert();
  if (!project) return false;
  app.validate(project);
  await app.generateDocs(project, out);
  return !app.logger.hasErrors() && !app.logger.hasWarnings();
}

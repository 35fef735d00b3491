// One project for all the cases of a test file, so that the library's types and the platform's are parsed once.
import { createProject } from "../src/project/project.js";
import { configFor } from "../src/project/tsconfig.js";
import { leanProject } from "./support.js";

export function warmProject(options = {}) {
  const home = leanProject({}, { skipLibCheck: true, ...options });
  const project = createProject(configFor(home.path("main.ts")));
  let held = [];
  return {
    /** Makes `texts` the project's only sources, and gives their files by the same names. */
    hold(texts) {
      for (const file of held)
        if (!Object.keys(texts).some((name) => home.path(name) === file.getFilePath())) file.forget();
      const files = Object.entries(texts).map(([name, text]) => {
        const known = project.getSourceFile(home.path(name));
        return [
          name,
          known?.getFullText() === text ? known : project.createSourceFile(home.path(name), text, { overwrite: true }),
        ];
      });
      held = files.map(([, file]) => file);
      return Object.fromEntries(files);
    },
  };
}

/** A site as its file's name and the text that it marks. */
export const placeOfSite = ({ file, start, end }) => `${file.getBaseName()}@${file.getFullText().slice(start, end)}`;

// Where the site differs from what TypeDoc would make by itself.
import { resolve } from "node:path";
import { Comment, CommentTag, type ProjectReflection, ReflectionKind, Slugger } from "typedoc";

/** The pages are read on GitHub too, which keeps each dash of a heading such as `--json`. */
export function anchorAsGitHubDoes(): void {
  const serialize = (heading: string): string => heading.replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-") || "_";
  Object.assign(Slugger.prototype, { serialize });
}

/** The part of markdown-it's token that matters here. */
interface Token {
  readonly type: string;
  readonly content: string;
  children?: Token[] | null;
}

/** A rule for markdown-it. TypeDoc names a heading by its plain text alone, and this makes its code count too. */
export function countCodeAsText({ tokens }: { tokens: Token[] }): void {
  for (const token of tokens.flatMap(({ children }) => children ?? []))
    if (token.type === "code_inline") token.children = [{ type: "text", content: token.content }];
}

/** Members whose names begin with `~` are the library's own. */
export function hideMarks(project: ProjectReflection): void {
  for (const member of project.getReflectionsByKind(ReflectionKind.SomeMember))
    if (member.name.startsWith("~")) project.removeReflection(member);
}

/** Names a module as it is imported and a page by its heading, and groups the pages by their folders. */
export function arrangePages(project: ProjectReflection, specifiers: ReadonlyMap<string, string>): void {
  for (const module of project.getChildrenByKind(ReflectionKind.Module)) {
    const source = project.getSymbolIdFromReflection(module)?.fileName;
    module.name = specifiers.get(resolve(source ?? "")) ?? module.name;
    module.comment ??= new Comment();
    module.comment.blockTags.push(new CommentTag("@group", [{ kind: "text", text: "API" }]));
  }
  for (const page of project.documents ?? []) {
    page.frontmatter.group = page.name.replace(/\/.*/, "").replace(/^./, (letter) => letter.toUpperCase());
    page.name = /^# (.*)/.exec(Comment.combineDisplayParts(page.content))?.[1]?.replaceAll("`", "") ?? page.name;
  }
}

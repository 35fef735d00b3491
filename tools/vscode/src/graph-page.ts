import { escapeMarkup } from "@sd-logic/show/text";

/** What `sd-logic graph` printed. */
export interface Drawing {
  /** A whole page, a picture in SVG, or nothing. */
  readonly output: string;
  /** The model's problems, or why there is no picture. */
  readonly notes: string;
}

const STYLE = `
pre { white-space: pre-wrap; color: var(--vscode-errorForeground); }
svg { max-width: 100%; height: auto; }`;

/** The command's own page, or else one with no script around what it printed. It has escaped the names in a picture. */
export function pageOf({ output, notes }: Drawing): string {
  if (output.startsWith("<!doctype")) return output;
  return `<!doctype html>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>${STYLE}</style>
${notes && `<pre>${notes.trim().split(/\r?\n/).map(escapeMarkup).join("\n")}</pre>`}
${output}`;
}

import { escapeMarkup } from "@sd-logic/show/text";

/** What `sd-logic graph` printed. */
export interface Drawing {
  /** Empty if there was nothing to draw. */
  readonly svg: string;
  /** The model's problems, or why there is no picture. */
  readonly notes: string;
}

const STYLE = `
body { padding: 8px 16px; }
pre { white-space: pre-wrap; color: var(--vscode-errorForeground); }
svg { display: block; margin-top: 8px; border-radius: 4px; }
#fit:checked ~ svg { max-width: 100%; height: auto; }`;

/** A page with no script. The command has escaped the names in its picture. */
export const pageOf = ({ svg, notes }: Drawing): string => `<!doctype html>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>${STYLE}</style>
${notes && `<pre>${notes.trim().split(/\r?\n/).map(escapeMarkup).join("\n")}</pre>`}
${svg && `<input id="fit" type="checkbox" checked><label for="fit">Fit to the panel</label>${svg}`}`;

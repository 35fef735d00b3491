// What the pages of sweeps and of searches share. Each is one HTML file, with no script.
import { writeFileSync } from "node:fs";
import { html, Markup } from "@sd-logic/report/document/markup";
import type { Value } from "../case.js";
import { allReachedText, type Parts, unreachedLists } from "../coverage/summary.js";
import { writing } from "../errors.js";
import type { SweepSetting } from "../options.js";
import { rankingTable } from "../results/ranking.js";
import styles from "./page.css?raw";

export const table = (head: readonly string[], rows: readonly (readonly Value[])[]): Markup =>
  html`<div class="table"><table><tr>${head.map((name) => html`<th>${name}</th>`)}</tr>
${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${`${cell}`}</td>`)}</tr>\n`)}</table></div>`;

export const section = (title: string, content: Markup | Markup[]): Markup =>
  html`<section><h2>${title}</h2>${content}</section>\n`;

export const failureBox = (
  {
    code,
    node,
    message,
    command,
  }: { code: string; node?: string | undefined; message: string; command?: string | undefined },
  prefix = "",
): Markup =>
  html`<div class="failure"><h3>${prefix}${code}${node ? ` at ${node}` : ""}</h3>${message.split("\n").map((line) => html`<p>${line}</p>`)}${command ? html`<code>${command}</code>` : ""}</div>`;

export const bestSection = (best: readonly SweepSetting[], column: string): Markup | undefined =>
  best[0] && section("Best settings", table(...rankingTable(best, column)));

export function coverageSection(parts: Parts): Markup | undefined {
  const all = allReachedText(parts);
  if (all) return section("What was tried", html`<p>${all}</p>`);
  const lists = unreachedLists(parts).map(
    ({ heading, lines }) =>
      html`<div class="unreached"><h3>${heading}</h3><ul>${lines.map((line) => html`<li>${line}</li>`)}</ul></div>`,
  );
  return lists[0] && section("Never reached", html`<div class="plots">${lists}</div>`);
}

export function writePage(
  path: string,
  title: string,
  verdict: string,
  sections: readonly (Markup | false | undefined)[],
): void {
  const page = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>${title} · sd-logic</title>
<style>${new Markup(styles)}</style>
</head>
<body>
<h1>${title} <span class="muted">${verdict}</span></h1>
${sections.map((it) => it || "")}</body>
</html>
`;
  writing(path, () => writeFileSync(path, page.source));
}

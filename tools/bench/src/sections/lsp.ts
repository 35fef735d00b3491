import { measureLsp } from "../lsp.js";
import { figure, table } from "../report.js";

export async function lsp(): Promise<void> {
  const { nodes, coldMs, diagnosticsMs, hoverMs, codeActionMs } = await measureLsp();
  table(
    `\`sd-logic lsp\` on ${nodes} nodes`,
    ["Answer", "ms"],
    [
      ["First diagnostics, from a cold start", figure(coldMs)],
      ["Diagnostics after an edit, with a 50 ms debounce", figure(diagnosticsMs)],
      ["Hover", figure(hoverMs)],
      ["Code actions", figure(codeActionMs)],
    ],
  );
}

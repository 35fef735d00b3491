import { measureLsp } from "../lsp.js";
import { figure, table, times } from "../report.js";

export async function lsp(): Promise<void> {
  const { nodes, coldMs, diagnosticsMs, serviceMs, hoverMs, codeActionMs } = await measureLsp();
  table(
    `\`sd-logic lsp\` on ${nodes} nodes`,
    ["Answer", "ms"],
    [
      ["First diagnostics, from a cold start", figure(coldMs)],
      ["Diagnostics after an edit", `${figure(diagnosticsMs)} (${times(diagnosticsMs / serviceMs)} the next row)`],
      ["The same from TypeScript 5.9's language service alone", figure(serviceMs)],
      ["Hover", figure(hoverMs)],
      ["Code actions", figure(codeActionMs)],
    ],
  );
}

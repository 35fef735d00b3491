// Commands that are printed for the user to paste.
import { printable } from "./text.js";

function posixWord(word: string): string {
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  const bytes = (char: string): string =>
    Array.from(new TextEncoder().encode(char), (byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");
  return `$'${word.replace(/[^\w =.-]/gu, bytes)}'`;
}

/** Double quotes suit both cmd.exe and PowerShell. Where either would expand something in them, it is for PowerShell. */
function windowsWord(word: string): string {
  const text = printable(word);
  // Backslashes before the closing quote would escape it.
  return /["$`%!“”„]/.test(text) ? `'${text.replace(/['‘’‚‛]/g, "$&$&")}'` : `"${text.replace(/\\+$/, "$&$&")}"`;
}

/** Words as one command, each quoted if the shell of `platform` needs that. */
export function commandLine(
  words: readonly string[],
  platform: string | undefined = globalThis.process?.platform,
): string {
  // In PowerShell a comma makes a list, and a leading @ or a dot after a flag's dash has a meaning too.
  const [plain, quote] =
    platform === "win32"
      ? [/^(?:--?[\w-]+|[\w./\\:][\w./\\:+@=-]*)$/, windowsWord]
      : [/^[\w./:,+@%-][\w./:,+@%=-]*$/, posixWord];
  return words.map((word) => (plain.test(word) ? word : quote(word))).join(" ");
}

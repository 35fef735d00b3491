// A real VS Code, served on loopback and driven in Chromium.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { launchChromium } from "../support/programs.js";
import { folder } from "../support/project.js";

/** The path of `code-server`, which `.ci/run` sets if it could install it. */
export const CODE_SERVER = process.env.CODE_SERVER;

/** Nothing that asks the network, or gets in the way. */
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  // The flag alone leaves it on for the built-in extensions.
  "telemetry.telemetryLevel": "off",
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "extensions.autoCheckUpdates": false,
  "npm.fetchOnlinePackageInfo": false,
  "json.schemaDownload.enable": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "security.workspace.trust.enabled": true,
  "security.workspace.trust.startupPrompt": "always",
};

/** Installs the extension `vsix` in a new profile, and starts the editor. */
export async function startEditor(vsix) {
  const home = folder();
  mkdirSync(join(home, "data/User"), { recursive: true });
  writeFileSync(join(home, "data/User/settings.json"), JSON.stringify(SETTINGS));
  // It needs the Node.js that is installed beside it.
  const PATH = dirname(CODE_SERVER) + delimiter + process.env.PATH;
  const env = { PATH, HOME: home, EXTENSIONS_GALLERY: "{}" };
  const profile = ["--user-data-dir", join(home, "data"), "--extensions-dir", join(home, "extensions")];
  execFileSync(CODE_SERVER, [...profile, "--install-extension", vsix], { env, stdio: "pipe" });

  const password = crypto.randomUUID();
  const flags = ["--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  const options = { env: { ...env, PASSWORD: password }, detached: true, stdio: ["ignore", "pipe", "ignore"] };
  const server = spawn(CODE_SERVER, [...profile, ...flags], options);
  const exited = once(server, "exit");
  const origin = await new Promise((resolve, reject) => {
    createInterface(server.stdout).on("line", (line) => {
      const address = /listening on (http:\S+)\//.exec(line)?.[1];
      if (address) resolve(address);
    });
    exited.then(() => reject(new Error("code-server has exited.")));
  });
  const browser = await launchChromium();

  return {
    /** Opens a window on `dir`. */
    async open(dir, { trust }) {
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
      page.setDefaultTimeout(120_000);
      await page.route(
        (url) => url.origin !== origin,
        (route) => route.abort(),
      );
      await page.request.post(`${origin}/login`, { form: { password } });
      await page.goto(`${origin}/?folder=${encodeURIComponent(dir)}`);
      await page.getByRole("button", { name: trust ? /^Yes, I trust/ : /^No, I don't trust/ }).click();
      return windowOf(page);
    },
    async stop() {
      await browser.close();
      process.kill(-server.pid, "SIGKILL");
      await exited;
    },
  };
}

function windowOf(page) {
  const choose = (text) => page.locator(".quick-input-list .monaco-list-row", { hasText: text }).first().click();
  async function pick(typed, text) {
    await page.keyboard.press("F1");
    await page.locator(".quick-input-box input").fill(typed);
    await choose(text);
  }
  return {
    page,
    choose,
    run: (command) => pick(`>${command}`, command),
    async edit(name) {
      await pick(name, name);
      await page.locator(`.monaco-editor[data-uri$="/${name}"] .view-line`).first().waitFor();
    },
    /** Puts the cursor at a line and a column. */
    goTo: (line, column) => pick(`:${line}:${column}`, `line ${line}`),
    /** A row of the Problems panel that is ours, and not TypeScript's. */
    problem: (text) =>
      page.locator('.markers-panel .monaco-list-row:has(.marker-source:has-text("sd-logic"))', { hasText: text }),
    notice: (text) => page.locator(".notification-toast", { hasText: text }),
    graph: page.frameLocator("iframe.webview").frameLocator("#active-frame"),
  };
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { freePort } from "../../../tools/bench/src/port.js";

/** Starts a server on loopback that saves nothing. Give it `port` to start one again, and `more` for other settings. */
export async function startRedis(program: string, dir: string, password: string, port?: number, more: object = {}) {
  const at = port ?? (await freePort());
  const settings = { bind: "127.0.0.1", port: at, save: "", requirepass: password, dir, ...more };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]);
  const server = spawn(program, args, { stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  let said = "";
  await new Promise<void>((resolve, reject) => {
    server.stdout.on("data", (chunk) => {
      said += chunk;
      if (/ready to accept/i.test(said)) resolve();
    });
    ended.then(() => reject(new Error(`${program} did not start:\n${said}`)), reject);
  });
  return {
    port: at,
    url: `redis://:${encodeURIComponent(password)}@127.0.0.1:${at}`,
    async kill() {
      server.kill("SIGKILL");
      await ended;
    },
  };
}

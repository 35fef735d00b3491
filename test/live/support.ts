import { once } from "node:events";
import { FoxgloveClient } from "@foxglove/ws-protocol";
import { clock, dynamicModel, node, param, sd, typed } from "sd-logic";
import { startLive } from "sd-logic/live";
import { expect, onTestFinished } from "vitest";
import WebSocket from "ws";

export const poll = (read) => expect.poll(read, { timeout: 120_000, interval: 20 });

export const kp = param("kp", 2, { range: [0, 10], unit: "1/s" });
export const on = param("on", true);
export const out = sd("out", Number, { unit: "m" });

/** Serves a machine that the test ticks by hand. `shape` gives a dimension of any type. */
export async function serve(shape = (_tick) => undefined, options = {}) {
  const scale = node({
    name: "scale",
    requires: [clock, kp, on],
    estimates: [out, sd("shape", typed())],
    logic: ({ clock, kp, on }) => ({ out: on ? kp * clock.tick : 0, shape: shape(clock.tick) }),
  });
  const machine = dynamicModel([scale], { periodMs: 20 }).start();
  const live = await startLive(machine, options);
  onTestFinished(live.close);
  return { machine, live, address: live.url.replace("http:", "ws:") };
}

/** Connects Foxglove's own client, and subscribes to each channel, as its app does. */
export async function foxglove(address) {
  const socket = new WebSocket(address, [FoxgloveClient.SUPPORTED_SUBPROTOCOL]);
  onTestFinished(() => socket.terminate());
  const client = new FoxgloveClient({ ws: socket });
  const heard = {
    serverInfo: [],
    advertise: [],
    unadvertise: [],
    status: [],
    parameterValues: [],
    time: [],
    error: [],
  };
  for (const [event, list] of Object.entries(heard)) client.on(event, (data) => list.push(data));
  const ticks = [];
  client.on("message", ({ data, timestamp }) =>
    ticks.push({ ...JSON.parse(new TextDecoder().decode(data)), timestamp }),
  );
  client.on("advertise", ([{ id }]) => client.subscribe(id));
  const closed = new Promise((resolve) => socket.on("close", resolve));
  let asked = 0;
  /** Gets all the parameters, and so waits until the server has handled all that came before. */
  async function params() {
    const id = `ask ${asked++}`;
    client.getParameters([], id);
    await poll(() => heard.parameterValues.some((answer) => answer.id === id)).toBe(true);
    const { parameters } = heard.parameterValues.find((answer) => answer.id === id);
    return Object.fromEntries(parameters.map(({ name, value }) => [name, value]));
  }
  await once(socket, "open");
  await poll(() => heard.advertise.length).toBeGreaterThan(0);
  await params();
  return { socket, client, heard, ticks, closed, params };
}

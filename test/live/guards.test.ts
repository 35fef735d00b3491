import { once } from "node:events";
import { startLive } from "sd-logic/live";
import { expect, onTestFinished, test } from "vitest";
import WebSocket from "ws";
import { foxglove, kp, on, poll, serve } from "./support.js";

/** Opens a socket, and gives it or the message of its refusal. */
function connect(address, protocols = []) {
  const socket = new WebSocket(address, protocols);
  onTestFinished(() => socket.terminate());
  return once(socket, "open").then(
    () => socket,
    ({ message }) => message,
  );
}

test("without the token, nothing is served", async () => {
  const { live } = await serve(undefined, { title: "secret" });
  expect(live.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\da-f]{32}$/);
  const { origin } = new URL(live.url);
  for (const url of [origin, `${origin}/?token=`, `${origin}/?token=${"0".repeat(32)}`, live.url.slice(0, -1)]) {
    const response = await fetch(url);
    expect([response.status, await response.text()]).toEqual([403, expect.not.stringContaining("secret")]);
    expect(await connect(url.replace("http:", "ws:"))).toContain("403");
  }
  expect(await (await fetch(live.url)).text()).toContain("secret");
  expect((await fetch(live.url.replace("/?", "/other?"))).status).toBe(404);
  expect((await serve()).live.url.slice(-32)).not.toBe(live.url.slice(-32));
});

test("a port that is taken and a bad option are refused, and a closed view gives its port back", async () => {
  const { machine, live } = await serve();
  const port = Number(new URL(live.url).port);
  await expect(startLive(machine, { port })).rejects.toThrow(/^Invalid_argument: .*another program has that port/);
  for (const options of [{ port: 70_000 }, { port: "80" }, { host: "" }, { hots: "x" }])
    await expect(startLive(machine, options)).rejects.toThrow("Invalid_argument");
  await Promise.all([live.close(), live.close()]);
  expect((await serve(undefined, { port })).live.url).toContain(`:${port}/`);
});

test("a bad message is refused with its reason, and changes nothing", async () => {
  const { machine, address } = await serve();
  const { socket, heard, params } = await foxglove(address);
  const set = (list) => `{"op":"setParameters","parameters":${list}}`;
  const cases = [
    [set('[{"name":"kp","value":11}]'), "from 0 to 10"],
    [set('[{"name":"kp","value":"3"}]'), "from 0 to 10"],
    [set('[{"name":"kp"}]'), "from 0 to 10"],
    [set('[{"name":"on","value":1}]'), "true or false"],
    [set('[{"name":"on","value":false},{"name":"kq","value":1}]'), 'Did you mean "kp"?'],
    [set('[{"name":"__proto__","value":1}]'), "no parameter"],
    [set("[null]"), 'no sound "parameters"'],
    ['{"op":"subscribe","subscriptions":[{"id":-1,"channelId":1}]}', 'no sound "subscriptions"'],
    ['{"op":"subscribe","subscriptions":[{"id":5,"channelId":9}]}', "no channel 9"],
    ['{"op":"constructor"}', "no operation"],
    ["null", "a JSON object"],
    ["{", "JSON"],
    [Buffer.from([1, 2]), "no binary messages"],
  ];
  for (const [message] of cases) socket.send(message);
  expect(await params()).toEqual({ kp: 2, on: true });
  expect(heard.status).toMatchObject(cases.map(([, text]) => ({ level: 2, message: expect.stringContaining(text) })));
  machine.tick();
  expect([machine.get(kp), machine.get(on)]).toEqual([2, true]);
});

test("a client is dropped for a message past 64 KiB or for too many, and the others go on", async () => {
  const { machine, address } = await serve();
  const [long, busy, good] = [await foxglove(address), await foxglove(address), await foxglove(address)];
  long.socket.send(" ".repeat(64 * 1024 + 1));
  expect(await long.closed).toBe(1009);
  const timer = setInterval(() => {
    for (let i = 0; i < 1200; i++) busy.socket.ping();
  }, 50);
  expect(await busy.closed.finally(() => clearInterval(timer))).toBe(1006);
  machine.tick();
  await poll(() => good.ticks.length).toBe(1);
});

test("the seventeenth client is turned away, until one leaves", async () => {
  const { address } = await serve();
  const sockets = await Promise.all(Array.from({ length: 16 }, () => connect(address)));
  expect(await connect(address)).toContain("503");
  sockets[0].terminate();
  await poll(() => connect(address)).toBeInstanceOf(WebSocket);
});

test("a client that stops reading loses frames, and holds up neither the others nor the end", async () => {
  const text = "x".repeat(60_000);
  const { machine, live, address } = await serve(() => text);
  machine.tick();
  const [slow, dead, good] = [await foxglove(address), await foxglove(address), await foxglove(address)];
  slow.socket.pause();
  dead.socket.pause();
  // Far more than the system's buffers hold.
  while (good.ticks.length < 500) await machine.run({ ticks: 5, minMs: 5 });
  slow.socket.resume();
  await poll(() => {
    machine.tick();
    return slow.ticks.at(-1)?.tick > good.ticks[499].tick || slow.socket.readyState === WebSocket.CLOSED;
  }).toBe(true);
  expect(slow.ticks.length).toBeLessThan(400);
  await live.close();
  expect(await good.closed).toBe(1000);
});

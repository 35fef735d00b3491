// The guide's ROS program, with the real roslib, against a server that stands in for rosbridge.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { linkedProject, ROOT } from "./support/project.js";

const poll = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });

/** It serves `/odom` to whoever subscribes. Like rosbridge, it drops what is published on a topic that was not advertised. */
async function standIn() {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  onTestFinished(() => server.close());
  const robot = { server, x: 0, isSilent: false, speeds: [] };
  server.on("connection", (socket) => {
    const advertised = new Map();
    const odometry = () =>
      JSON.stringify({ op: "publish", topic: "/odom", msg: { pose: { pose: { position: { x: robot.x } } } } });
    socket.on("message", (data) => {
      const { op, topic, type, msg } = JSON.parse(data);
      if (op === "advertise") advertised.set(topic, type);
      if (op === "publish" && advertised.get(topic) === "geometry_msgs/msg/Twist") robot.speeds.push(msg.linear.x);
      if (op !== "subscribe" || topic !== "/odom") return;
      const timer = setInterval(() => robot.isSilent || socket.send(odometry()), 20);
      socket.on("close", () => clearInterval(timer));
    });
  });
  await once(server, "listening");
  return robot;
}

test("it drives, stops for a stale topic and for Ctrl-C, sends nothing old after a lost link, and replays", async () => {
  const [, source] = /```ts\n(\/\/ file: creep\.ts\n.*?)```/s.exec(
    readFileSync(join(ROOT, "docs/guides/hardware.md"), "utf8"),
  );
  const project = linkedProject({ "creep.ts": source });
  mkdirSync(project.path("node_modules"));
  symlinkSync(join(ROOT, "node_modules/roslib"), project.path("node_modules/roslib"), "junction");
  const robot = await standIn();
  const env = { ...process.env, ROSBRIDGE: `ws://127.0.0.1:${robot.server.address().port}` };
  const child = spawn(process.execPath, [project.bin, "run", "creep.ts", "--record", "run.mcap"], {
    cwd: project.dir,
    env,
  });
  onTestFinished(() => child.kill("SIGKILL"));
  const last = () => robot.speeds.at(-1);

  await poll(last).toBe(0.2);
  robot.isSilent = true;
  await poll(last).toBe(0);
  robot.isSilent = false;
  await poll(last).toBe(0.2);

  robot.isSilent = true;
  for (const socket of robot.server.clients) socket.terminate();
  await once(robot.server, "connection");
  robot.speeds.length = 0;
  await poll(() => robot.speeds.length).toBeGreaterThan(2);
  expect(new Set(robot.speeds)).toEqual(new Set([0]));
  robot.isSilent = false;
  await poll(last).toBe(0.2);

  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
  await poll(last).toBe(0);
  expect(project.cli("replay", "creep.ts", "run.mcap").status).toBe(0);
});

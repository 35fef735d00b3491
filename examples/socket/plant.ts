// A motor in a process of its own. It prints its port, serves one controller, and reports what it was told.
// Its argument is the number of commands after which its speed sensor goes silent.
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { input, lang, latest, model, output, sd } from "sd-logic";
import { lowPass } from "sd-logic/estimators";
import { HOST, listen, send } from "./wire.js";

/** Radians a second at full power. */
const TOP_SPEED = 200;
/** No controller can stop a motor over a cut wire, so the motor must also stop itself. */
const COMMAND_TIMEOUT_MS = 1000;

const silentAfter = Number(process.argv[2] ?? Infinity);

const server = createServer().listen(0, HOST);
await once(server, "listening");
console.log((server.address() as AddressInfo).port);
const [socket] = (await once(server, "connection")) as [Socket];
server.close();

const command = latest(0);
const heard = { count: 0, peak: 0, last: 0 };
listen(socket, (power) => {
  command.push(power);
  Object.assign(heard, { count: heard.count + 1, peak: Math.max(heard.peak, power), last: power });
});
const hungUp = new AbortController();
socket.on("close", () => hungUp.abort());

const power = sd("power", Number);
const speed = sd("speed", Number, { unit: "rad/s" });

const driver = input({
  name: "driver",
  requires: [command],
  estimates: [power],
  read: ({ latest }) => ({ power: latest.ageMs < COMMAND_TIMEOUT_MS ? latest.value : 0 }),
});

const motor = lowPass({
  name: "motor",
  input: lang({ requires: [power], logic: ({ power }) => power * TOP_SPEED }),
  output: speed,
  timeConstantMs: 300,
  initial: 0,
});

const sensor = output({
  name: "sensor",
  requires: [speed],
  write({ speed }) {
    if (heard.count < silentAfter) send(socket, speed);
  },
});

await model([driver, motor, sensor], { periodMs: 10 }).run({ signal: hungUp.signal });
console.log(
  `plant: heard ${heard.count} commands, with a peak power of ${heard.peak.toFixed(2)}; the last was ${heard.last}`,
);

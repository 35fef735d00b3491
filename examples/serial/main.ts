// Drives the board on the serial port that its argument names, until Ctrl-C.
import { controllerOf, mode, power, speed } from "./controller.js";

const [path] = process.argv.slice(2);
if (path === undefined) {
  console.error("Name a serial port, such as /dev/ttyUSB0 or COM3.");
  process.exit(2);
}

const machine = controllerOf(path).start();
setInterval(() => {
  if (machine.ticks > 0)
    console.log(`${machine.get(mode)}: ${machine.get(speed).toFixed(1)} rad/s, power ${machine.get(power).toFixed(2)}`);
}, 250).unref();
await machine.run();

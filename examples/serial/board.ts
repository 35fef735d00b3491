// Stands in for a motor board on the serial port that its argument names. It prints each change of power.
import { numberIn, SerialLink } from "./link.js";

const PERIOD_MS = 10;
/** Radians a second at full power. */
const TOP_SPEED = 200;
/** No controller can stop a motor over a cable that is out, so the board must. */
const TIMEOUT_MS = 1000;

let [power, speed] = [0, 0];

function setPower(next: number, why: string): void {
  if (next !== power) console.log(`${why}: power ${next}`);
  power = next;
}

const watchdog = setTimeout(() => setPower(0, "timeout"), TIMEOUT_MS);
const link = new SerialLink(process.argv[2] as string, (line) => {
  const asked = numberIn(line, "P");
  if (asked === undefined) return;
  watchdog.refresh();
  setPower(asked, "command");
});
link.open();
setInterval(() => {
  speed += 0.03 * (power * TOP_SPEED - speed);
  link.send(`S${speed.toFixed(2)}`);
}, PERIOD_MS);

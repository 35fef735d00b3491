// The speed control of one wheel. The robot uses it twice.
import { lang, sd, subsystem } from "sd-logic";
import { lowPass, pid, slewLimit } from "sd-logic/estimators";

const target = sd("target", Number, { unit: "m/s" });
const encoder = sd("encoder", Number, { unit: "m/s" });
const setpoint = sd("setpoint", Number, { unit: "m/s" });
const speed = sd("speed", Number, { unit: "m/s" });
const power = sd("power", Number);

export const wheel = subsystem({
  name: "wheel",
  nodes: [
    lowPass({ name: "smooth", input: encoder, output: speed, timeConstantMs: 30 }),
    slewLimit({ name: "ramp", input: target, output: setpoint, perSecond: 3 }),
    pid({
      name: "pid",
      setpoint,
      measured: speed,
      output: power,
      feedforward: lang({ requires: [setpoint], logic: ({ setpoint }) => setpoint / 2 }),
      kp: 1.5,
      ki: 4,
      min: -1,
      max: 1,
    }),
  ],
});

// The parts of a room's heating. A config file says which of them run, and in what order.
import { node, output, random, sd, typed, V } from "sd-logic";

interface Reading {
  celsius: number;
  quality: "good" | "poor";
}

const temperature = sd("temperature", Number, { unit: "°C" });
const reading = sd("reading", typed<Reading>());
const heaterOn = sd("heaterOn", Boolean);

export const room = node({
  name: "room",
  requires: [temperature.past(1, V(17)), heaterOn.past(1, V(false))],
  estimates: [temperature],
  logic: ({ temperature, heaterOn }) => ({ temperature: temperature + (heaterOn ? 0.6 : -0.2) }),
});

export const exactSensor = node({
  name: "exactSensor",
  requires: [temperature],
  estimates: [reading],
  logic: ({ temperature }) => ({ reading: { celsius: temperature, quality: "good" } }),
});

export const noisySensor = node({
  name: "noisySensor",
  requires: [temperature, random],
  estimates: [reading],
  logic: ({ temperature, random }) => ({
    reading: { celsius: temperature + random.range(-0.3, 0.3), quality: "poor" },
  }),
});

export const thermostat = node({
  name: "thermostat",
  requires: [reading, heaterOn.past(1, V(false))],
  estimates: [heaterOn],
  logic: ({ reading, heaterOn }) => ({ heaterOn: reading.celsius < (heaterOn ? 20.5 : 19.5) }),
});

export const print = output({
  name: "print",
  requires: [temperature, heaterOn],
  write: ({ temperature, heaterOn }) => console.log(`${temperature.toFixed(1)} °C, heater ${heaterOn ? "on" : "off"}`),
});

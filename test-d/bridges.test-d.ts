import { input, latest, model, queue, sd, typed } from "sd-logic";
import { expectError, expectType } from "tsd";

const speed = sd("speed", Number);
const lines = sd("lines", typed<readonly string[]>());
const encoder = latest(0);
const gps = latest<{ lat: number }>();
const serial = queue<string>({ capacity: 8 });

encoder.push(1.5);
expectError(encoder.push("fast"));
expectError(serial.push(1));
expectError(queue<string>());

const sense = input({
  name: "sense",
  requires: [encoder, gps.as("gps"), serial],
  estimates: [speed, lines],
  read({ latest, gps, queue }) {
    expectType<{ lat: number } | undefined>(gps.value);
    expectType<number>(latest.ageMs);
    expectType<number>(queue.dropped);
    return { speed: latest.value, lines: queue.items };
  },
});
model([sense]);

// Two bridges of one sort share a key until one is renamed.
expectError(input({ name: "twice", requires: [encoder, gps], estimates: [], read() {} }));

// Chasing cars, from the ARCH-COMP falsification competition: four cars follow a leader, whose pedals the search chooses.
import { dynamicModel, node, type SeqModel, sd, typed, V } from "sd-logic";
import { above, always, and, below, type Condition, eventually, implies, or, rule, vary } from "sd-logic/verify";

type Mode = "keeping" | "chasing" | "braking";

interface Car {
  y: number;
  v: number;
  mode: Mode;
}

const DT = 0.01;

function nextMode(mode: Mode, gap: number): Mode {
  if (mode === "keeping") return gap >= 15 ? "chasing" : gap <= 5 ? "braking" : mode;
  if (mode === "chasing") return gap <= 10 ? "keeping" : mode;
  return gap >= 20 ? "chasing" : mode;
}

const gapAt = (cars: readonly Car[], i: number): number => (cars[i] as Car).y - (cars[i - 1] as Car).y;

/** A tenth of a second, in ten Euler steps. */
function advance(last: readonly Car[], throttle: number, brake: number): Car[] {
  const cars = last.map(({ y, v, mode }) => ({ y, v, mode }));
  const [leader, ...followers] = cars as [Car, ...Car[]];
  for (let step = 0; step < 10; step++) {
    for (const [i, car] of followers.entries()) car.mode = nextMode(car.mode, gapAt(cars, i + 1));
    leader.y += leader.v * DT;
    leader.v += (-throttle - brake * leader.v) * DT;
    for (const car of followers) {
      car.y += (car.mode === "keeping" ? car.v : -car.v) * DT;
      if (car.mode !== "keeping") car.v += (car.mode === "chasing" ? 1 : -car.v) * DT;
    }
  }
  return cars;
}

const [throttle, brake, cars] = [sd("throttle", Number), sd("brake", Number), sd("cars", typed<readonly Car[]>())];
const [gap1, gap2, gap3, gap4] = [sd("gap1", Number), sd("gap2", Number), sd("gap3", Number), sd("gap4", Number)];
const START: readonly Car[] = [0, 10, 20, 30, 40].map((y) => ({ y, v: 0, mode: "keeping" }));

const road = node({
  name: "road",
  requires: [cars.past(1, V(START)), throttle, brake],
  estimates: [cars, gap1, gap2, gap3, gap4],
  logic: ({ cars, throttle, brake }) => ({
    cars: advance(cars, throttle, brake),
    gap1: gapAt(cars, 1),
    gap2: gapAt(cars, 2),
    gap3: gapAt(cars, 3),
    gap4: gapAt(cars, 4),
  }),
});

const pedals = [
  vary({ name: "throttlePedal", output: throttle, range: [0, 1], everyMs: 5000 }),
  vary({ name: "brakePedal", output: brake, range: [0, 1], everyMs: 5000 }),
];

const under = (holds: Condition): SeqModel =>
  dynamicModel([...pedals, road, rule({ name: "safe", holds })], { periodMs: 100 });

export const cc1 = under(below(gap4, 40));
export const cc2 = under(eventually(above(gap4, 15), [0, 30_000]));
export const cc3 = under(or(always(below(gap1, 20), [0, 20_000]), eventually(above(gap4, 40), [0, 20_000])));
export const cc4 = under(eventually(always(above(gap4, 8), [0, 5000]), [0, 30_000]));
export const cc5 = under(
  eventually(implies(always(above(gap1, 9), [0, 5000]), always(above(gap4, 9), [5000, 20_000])), [0, 8000]),
);
export const ccx = under(and(above(gap1, 7.5), above(gap2, 7.5), above(gap3, 7.5), above(gap4, 7.5)));

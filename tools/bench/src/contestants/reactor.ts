// The chain in reactor-ts: a reactor for each node, joined by ports, and a timer in fast mode.
import type { Contestant } from "../race.js";
import { type Chain, formula, indexes, inputsOf } from "../workload.js";

// From its source: the published build crashes unless an install script has replaced it, and those may be switched off.
const LIBRARY = "@lf-lang/reactor-ts/src/core/index.ts";

function reactorSource(chain: Chain, i: number): string {
  const ports = inputsOf(chain, i).map((j) => `d${j}`);
  // Both inputs come on every tick, so one trigger is enough.
  const trigger = ports[0] ?? "timer";
  const value = formula(chain, i, (j) => (j === i ? "state.get()" : `d${j}.get()`));
  return `class N${i} extends Reactor {
  ${i === 0 ? "timer = new Timer(this, 0, TimeValue.msec(1));" : ports.map((port) => `${port} = new InPort(this);`).join(" ")}
  out = new OutPort(this);
  state = new State(values[${i}]);
  constructor(parent) {
    super(parent);
    this.addReaction(
      new Triggers(this.${trigger}),
      new Args(this.state, this.writable(this.out), ${ports.map((port) => `this.${port}`)}),
      function (state, out, ${ports}) {
        const value = ${value};
        state.set(value);
        out.set(value);
      },
    );
  }
}`;
}

/** An app cannot pause, so each run is a new one that carries on from the last one's values. Its set-up is not timed. */
export function reactor(chain: Chain): Contestant {
  const all = indexes(chain.nodes);
  const connections = all.flatMap((i) =>
    inputsOf(chain, i).map((j) => `this._connect(this.n${j}.out, this.n${i}.d${j});`),
  );
  return {
    name: "reactor-ts, a reactor for each node",
    source: `import { App, Args, InPort, Log, OutPort, Reactor, State, Timer, TimeValue, Triggers } from "${LIBRARY}";
Log.global.level = Log.levels.ERROR;
let values = new Array(${chain.nodes}).fill(0);
${all.map((i) => reactorSource(chain, i)).join("\n")}
class Chain extends App {
  ${all.map((i) => `n${i} = new N${i}(this);`).join("\n")}
  constructor(ticks, done) {
    // The time-out falls between the last tick and the next.
    super(TimeValue.usec(1000 * ticks - 500), false, true, done);
    ${connections.join("\n")}
  }
  _startExecuting() {
    this.began = performance.now();
    super._startExecuting();
  }
}
export default {
  run: (ticks) =>
    new Promise((resolve) => {
      const app = new Chain(ticks, () => {
        const ms = performance.now() - app.began;
        values = [${all.map((i) => `app.n${i}`)}].map(({ state }) => state.get());
        resolve(ms);
      });
      app._start();
    }),
  values: () => values,
};`,
  };
}

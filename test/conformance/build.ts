import { Last, node, SafeLast, sd, statePast, Unsafe, V } from "sd-logic";

export const dimension = (name) => sd(name, Number);

function requirementOf({ kind, sd: name, sds, ago, value }) {
  if (kind === "statePast") return statePast(sds.map(dimension), ago);
  if (kind === "now") return dimension(name);
  if (kind === "history") return dimension(name).history(ago);
  return dimension(name).past(ago, { v: V(value), safeLast: SafeLast(value), last: Last, unsafe: Unsafe }[kind]);
}

function valuesOf({ kind, sds, ago }, given) {
  if (kind === "statePast") return sds.map((name) => given.find(dimension(name)));
  return kind === "history" ? Array.from({ length: ago + 1 }, (_, back) => given(back)) : [given];
}

/** The node that a case describes. Its results are a hash of all that it reads. */
export const nodeOf = ({ name, salt, requires, estimates, returns = estimates }) =>
  node({
    name,
    requires: requires.map((entry, i) => requirementOf(entry).as(`r${i}`)),
    estimates: estimates.map(dimension),
    logic(args) {
      const values = requires.flatMap((entry, i) => valuesOf(entry, args[`r${i}`]));
      const hash = values.reduce((h, value) => (h * 31 + (value ?? 7)) % 10007, salt);
      return Object.fromEntries(returns.map((key, k) => [key, hash + k]));
    },
  });

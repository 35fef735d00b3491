// The type of a `choose` with an `otherwise`, which is a behaviour whose states are its cases.
import type { AnyRead } from "../../dimension/requirement.js";
import type { Or } from "../../errors/refuse.js";
import type { AnyNode } from "../../node/node.js";
import type { OuterFault, PartFaults } from "./faults.js";
import type { Always, BehaviourOf, Ends, Part } from "./ownership.js";

export type Cases = Readonly<Record<string, AnyNode>>;

type PartAt<C extends Cases, K extends keyof C> = K extends unknown ? Part<K, C[K], never, never, ""> : never;

type SharedBy<C extends Cases, Keys> = Keys | Always<C[keyof C]>;

/** What is wrong with the cases `C`, chosen by the reads `By`; or `never`. */
export type CasesFault<Name extends string, By extends AnyRead, C extends Cases, Shared> = Or<
  OuterFault<Name, By, C[keyof C], never, SharedBy<C, Shared>>,
  PartFaults<Name, PartAt<C, keyof C>, never, SharedBy<C, Shared>>
>;

export type CasesBehaviour<Name extends string, By extends AnyRead, C extends Cases, Shared> = BehaviourOf<
  Name,
  PartAt<C, keyof C>,
  [],
  SharedBy<C, Shared>,
  By,
  Ends<false, never, never>
>;

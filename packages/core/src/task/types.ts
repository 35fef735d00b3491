import type { AnyRead, Requirement } from "../dimension/requirement.js";
import type { AnySd, Sd } from "../dimension/sd.js";
import type { Signal } from "../host/wait.js";
import type { Node } from "../node/node.js";

/** The program's own `AbortSignal` type, which `fetch` accepts, or the part of it that every platform has. */
export type WorkSignal = typeof globalThis extends { readonly AbortSignal: { readonly prototype: infer Own } }
  ? Own
  : Signal;

export type TaskNode<Name extends string, Reads extends AnyRead, Output extends AnySd> = Node<
  Name,
  [Requirement<"reads", never, Reads>],
  [Output, Sd<`${Name}/status`, "idle" | "running" | "done" | "failed">, Sd<`${Name}/error`, string | undefined>]
>;

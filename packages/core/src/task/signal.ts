import type { Signal } from "../host/wait.js";

/** The program's own `AbortSignal` type, which `fetch` accepts, or the part of it that every platform has. */
export type WorkSignal = typeof globalThis extends { readonly AbortSignal: { readonly prototype: infer Own } }
  ? Own
  : Signal;

// A dimension's value as a fork has it.
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { isObject } from "../errors/arguments.js";
import { deepFreeze } from "../lang/freeze.js";
import { type Copies, deepCopy, isFixed } from "./deep-copy.js";

/** How a class spells the use of a private field, natively or once compiled. No copy could have those fields. */
const PRIVATE = /\.#|private(Field)?Get/i;

/** Reading a class's source is slow, and a list may hold thousands of its instances. */
const verdicts = new WeakMap<object, boolean>();

function hasNoPrivateFields(instance: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(instance);
  if (!prototype) return true;
  const verdict =
    verdicts.get(prototype) ?? (!PRIVATE.test(`${prototype.constructor}`) && hasNoPrivateFields(prototype));
  verdicts.set(prototype, verdict);
  return verdict;
}

/** A value of `sd` that shares nothing changeable with `root`. A class with private fields needs `copy` or `codec` for that. */
export function detach(sd: AnySd, root: unknown, copies: Copies): unknown {
  if (!isObject(root)) return root;
  const { fork, immutable, copy, codec, internal } = declarationOf(sd);
  if (immutable) return root;
  if (fork) return fork(root, (inner, value) => detach(inner, value, copies));
  if (isFixed(root)) return root;
  const copied = deepCopy(root, hasNoPrivateFields, copies);
  if (copied.isWhole || internal || !(copy || codec)) return copied.copy;
  const made = copy ? copy(root) : codec?.decode(codec.encode(root));
  copies.set(root, Object.isFrozen(root) ? deepFreeze(made) : made);
  return made;
}

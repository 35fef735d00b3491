/**
 * Stands in a parameter's place: `Accepted` if `Message` is `never`, else the message itself. No
 * argument is assignable to a sentence, so the compiler prints the sentence as the error.
 */
export type Refuse<Message, Accepted> = [Message] extends [never] ? Accepted : Verdict<Message, Accepted>;

/**
 * `Message`, unless it still depends on a type parameter, as inside a generic node factory. The
 * compiler then knows the key only as `string` and accepts the argument; the run time checks it.
 */
type Verdict<Message, Accepted> = {
  refused: Message;
  [undecided: string]: Accepted | Message;
}[[Message] extends [never] ? string : "refused"];

/** `First`, or `Second` if that is `never`. */
export type Or<First, Second> = [First] extends [never] ? Second : First;

/** Any one member of a union, so that a message names one culprit. */
export type OneOf<Union> = [Union] extends [never]
  ? never
  : Overloads<Union> extends (() => infer Last extends Union)
    ? Last
    : never;

type Overloads<Union> = (Union extends unknown ? (member: () => Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/**
 * `true` if `A` is assignable to `B`. Written in place, `[A] extends [B]` makes the compiler go over
 * every type parameter that the tuples mention, which is quadratic where one is the list of nodes.
 */
export type Fits<A, B> = [A] extends [B] ? true : false;

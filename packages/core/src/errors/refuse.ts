// How a signature refuses an argument, so that the compiler's error begins with one of the library's sentences.

/**
 * Stands in a parameter's place. It is `Accepted` if `Why` is `never`. Otherwise `Why` is a sentence, the `Guilty`
 * parts of the argument, or a plain type for the compiler to compare the argument with in its own words.
 * While `Why` depends on a type parameter, as in a generic factory, it takes `Undecided`, and the run time checks it.
 */
export type Refuse<Why, Accepted, Undecided = Accepted> = [Why] extends [never] ? Accepted : Verdict<Why, Undecided>;

/** While `Why` is not known, the compiler knows the key only as `string`. */
type Verdict<Why, Undecided> = {
  refused: Refusal<Why>;
  [undecided: string]: Undecided | Refusal<Why>;
}[[Why] extends [never] ? string : "refused"];

/** The property or position `At` of an argument is at fault. `Why` is a sentence, or the guilty parts of that part. */
export interface Guilty<At extends PropertyKey = PropertyKey, Why = unknown> {
  readonly at: At;
  readonly why: Why;
}

/** `Guilty`, or `never` if there is no reason `Why`. */
export type Accuse<At extends PropertyKey, Why> = [Why] extends [never] ? never : Guilty<At, Why>;

/**
 * The type that refuses an argument for the reason `Why`. While that is not known, the compiler takes `Known` to be
 * `unknown`, and so spends nothing on what the refusal might be.
 */
export type Refusal<Why> = [Why] extends [infer Known] ? (unknown extends Known ? never : RefusalOf<Known>) : never;

/**
 * The compiler follows a literal down to its guilty part, and puts the error there. It stops at a variable, so each
 * level asks for the sentence too.
 */
type RefusalOf<Why> = [Why] extends [string]
  ? Refused<{ [Sentence in SentenceOf<Why>]: never }>
  : [Why] extends [Guilty]
    ? Refused<
        { [Sentence in SentenceOf<Why>]: never } & { [Part in Why as Part["at"]]: RefusalOf<Part["why"]> } & TupleLike
      >
    : Why;

/** Keeps a list a tuple. As an array, a long one would have more types than the compiler can unite. */
interface TupleLike {
  readonly 0?: unknown;
}

/**
 * Asks for a property whose name is a sentence, so the error begins `Property '"Code: …"' is missing`. The compiler
 * says that of a function only if a function is wanted, and of an object literal only if its keys are allowed.
 * The compiler objects to an interface that extends a type parameter, but it does give it the properties.
 * @ts-expect-error */
export interface Refused<Properties extends object> extends Properties {
  (...args: never): unknown;
  readonly [key: string]: unknown;
}

/** One of the sentences in `Why`, as the compiler shows it. */
export type SentenceOf<Why> = SingleQuoted<OneOf<Sentences<Why>>>;

type Sentences<Why> = Why extends Guilty ? Sentences<Why["why"]> : Why & string;

/** The compiler would put a backslash before each double quote. */
type SingleQuoted<Text, Before extends string = ""> = Text extends `${infer Head}"${infer Tail}`
  ? SingleQuoted<Tail, `${Before}${Head}'`>
  : `${Before}${Text & string}`;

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

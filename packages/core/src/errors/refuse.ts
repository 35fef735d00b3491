// How a signature refuses an argument, so that the compiler's error begins with one of the library's sentences.

/**
 * Stands in a parameter's place. It is `Accepted` if `Why` is `never`. Otherwise `Why` is a sentence, a `FaultAt` for each
 * faulty part of the argument, or a plain type for the compiler to compare the argument with in its own words.
 * While `Why` depends on a type parameter, as in a generic factory, it takes `Undecided`, and the run time checks it.
 */
export type Refuse<Why, Accepted, Undecided = Accepted> = [Why] extends [never]
  ? Accepted
  : NoInfer<RefusalIfKnown<Why, Undecided>>;

/** While `Why` is not known, the compiler knows the key only as `string`. */
type RefusalIfKnown<Why, Undecided> = {
  refused: Refusal<Why>;
  [undecided: string]: Undecided | Refusal<Why>;
}[[Why] extends [never] ? string : "refused"];

/** The property or position `At` of an argument is at fault. `Why` is a sentence, or a `FaultAt` within that part. */
export interface FaultAt<At extends PropertyKey = PropertyKey, Why = unknown> {
  readonly at: At;
  readonly why: Why;
}

/** A function's result lacks some of the properties of `Result`, which an editor should go on offering. */
export interface Incomplete<Why = unknown, Result = unknown> {
  readonly why: Why;
  readonly result: Result;
}

/** `FaultAt`, or `never` if there is no reason `Why`. */
export type Located<At extends PropertyKey, Why> = [Why] extends [never] ? never : FaultAt<At, Why>;

/**
 * The type that refuses an argument for the reason `Why`. While that is not known, the compiler takes `Known` to be
 * `unknown`, and so spends nothing on what the refusal might be.
 */
export type Refusal<Why> = [Why] extends [infer Known] ? (unknown extends Known ? never : RefusalOf<Known>) : never;

/**
 * The compiler follows a literal down to its faulty part, and puts the error there. It stops at a variable, so each
 * level asks for the sentence too.
 */
type RefusalOf<Why> = [Why] extends [string]
  ? Refused<{ [Sentence in SentenceOf<Why>]: never }>
  : [Why] extends [FaultAt]
    ? Refused<
        { [Sentence in SentenceOf<Why>]: never } & { [Part in Why as Part["at"]]: RefusalOf<Part["why"]> } & TupleLike
      >
    : [Why] extends [Incomplete]
      ? RefusedFunction<{ [Sentence in SentenceOf<Why["why"]>]: never }, Why["result"]>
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

/**
 * As `Refused`. Any result suits it, and an editor offers the properties of `Result`.
 * @ts-expect-error */
export interface RefusedFunction<Properties extends object, Result> extends Properties {
  // biome-ignore lint/suspicious/noConfusingVoidType: the function may have no return.
  (...args: never): Result | NonNullable<unknown> | null | void;
}

/** One of the sentences in `Why`, as the compiler shows it. */
export type SentenceOf<Why> = SingleQuoted<AsLiteral<OneOf<Sentences<Why>>>>;

type Sentences<Why> = Why extends FaultAt ? Sentences<Why["why"]> : Why & string;

/** A pattern cannot name a property, so a word with a name in it that the types cannot see becomes "...". */
type AsLiteral<Text, Before extends string = ""> =
  true extends IsPattern<Text>
    ? Text extends `${infer Word} ${infer Rest}`
      ? AsLiteral<Rest, `${Before}${true extends IsPattern<Word> ? "..." : Word} `>
      : `${Before}...`
    : `${Before}${Text & string}`;

/** `true` for `string`, or a template with `string` in it. */
export type IsPattern<Text> = Record<never, never> extends Record<Text & string, true> ? true : never;

/** The compiler would put a backslash before each double quote. */
type SingleQuoted<Text, Before extends string = ""> = Text extends `${infer Head}"${infer Tail}`
  ? SingleQuoted<Tail, `${Before}${Head}'`>
  : `${Before}${Text & string}`;

/**
 * `unknown`, through which the compiler infers from the optional properties of `Shape`. From an argument with a misspelt
 * required key it would infer nothing, and then refuse the other keys for not suiting their defaults.
 */
export type InferringFrom<Name, Shape> = [Name] extends [unknown] ? unknown : Shape;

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

// As in errors/messages.ts, each sentence is a type and a function annotated with it.

export type NotCollectable<
  N extends string,
  S extends string,
  Run extends string,
> = `Never_written_req: ${N} collects "${S}", which ${Run} does not estimate. Collect a dimension that it does.`;
export const notCollectable = <N extends string, S extends string, Run extends string>(
  node: N,
  sd: S,
  run: Run,
): NotCollectable<N, S, Run> =>
  `Never_written_req: ${node} collects "${sd}", which ${run} does not estimate. Collect a dimension that it does.`;

// The run time cannot see types, and meets these faults in the values.

export type NotKey<
  N extends string,
  K extends string,
> = `Invalid_argument: the items of ${N} have no field "${K}" that is text or a number. Name one as its key.`;

export type WrongOutput<
  N extends string,
  S extends string,
  C extends string,
> = `Conflicting_sd_type: "${S}" cannot hold the list of "${C}" that ${N} gives. Give it the type of an array of those.`;

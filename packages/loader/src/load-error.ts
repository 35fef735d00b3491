/** A file that cannot be found or compiled, or that lacks the model. The message is one line, for the user. */
export class LoadError extends Error {}

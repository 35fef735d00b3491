/** The command's exit statuses. */
export const EXIT = { ok: 0, problems: 1, badCall: 2 } as const;

/** A wrong call or an unreadable input. It is printed as one message, with no stack trace. */
export class BadCall extends Error {}

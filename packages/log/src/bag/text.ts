// How errors and warnings show what comes from a bag.

/** A bag's own text, fit for a terminal. */
export const plain = (text: string): string => text.replace(/\p{Cc}/gu, " ").slice(0, 300);

export const quoted = (text: string): string => JSON.stringify(plain(text));

/** Up to five names. */
export const listed = (names: readonly string[]): string =>
  names.slice(0, 5).map(plain).join(", ") + (names.length > 5 ? ` and ${names.length - 5} more` : "");

/** A time as ROS tools print it. */
export const seconds = (time: bigint): string => `${time / 10n ** 9n}.${String(time % 10n ** 9n).padStart(9, "0")} s`;

// When a node's result is searched for keys that it does not declare.
export const EARLY = 16;

/**
 * Whether a node's keys are counted on its run of this number. Counting makes V8 build the result, which costs more
 * than most logic does, and an extra key does no harm. The period is prime, so as to keep in step with no pattern.
 */
export const isCounted = (run: number): boolean => run < EARLY || run % 997 === 0;

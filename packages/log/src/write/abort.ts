/** Ends a wait for the disk, so that a run can get to its stop hooks. */
export interface Abort {
  readonly aborted: boolean;
}

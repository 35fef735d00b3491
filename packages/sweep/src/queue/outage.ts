// Decides, of a server's errors, which to wait out and for how long.

/** What a server says when waiting will not help: a wrong login, a missing permission, or the wrong kind of server. */
const REFUSED =
  /^(WRONGPASS|NOAUTH|NOPERM|DENIED|MOVED|CROSSSLOT|ERR (AUTH|invalid password|DB index|SELECT|unknown command|Protocol))|user executing the script|ACL failure/;
const TLS_FAILURE = /^ERR_(TLS|SSL)_|CERT|^UNABLE_TO_|^EPROTO$/;
/** A server that is down or starting. */
const ABSENT = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|LOADING)\b/;

/** How long errors may last. A server that is there but has never worked is most likely the wrong one. */
const PATIENCE_MS = { absent: 120_000, failing: 30_000, neverWorked: 8000 };

/** An outage is over after this long with no error. BullMQ's slowest check runs more often. */
const QUIET_MS = 3000;

const codeOf = (error: Error): string => (error as NodeJS.ErrnoException).code ?? "";

export const isRefusal = (error: Error): boolean => REFUSED.test(error.message) || TLS_FAILURE.test(codeOf(error));

/** Times a spell of errors. */
export class Outage {
  private hasWorked = false;
  private lastErrorAt = -Infinity;
  /** When the server was first found absent, and when it was first found failing since. */
  private since: { absent?: number; failing?: number } = {};

  constructor(private readonly now: () => number = () => performance.now()) {}

  get isOn(): boolean {
    return this.lastErrorAt > -Infinity;
  }

  /** Notes an error. If it is time to give up, it gives the seconds that have been waited. */
  failed(error: Error): number | undefined {
    const now = this.now();
    const isAbsent = ABSENT.test(codeOf(error) || error.message);
    this.lastErrorAt = now;
    if (isAbsent) this.since = { absent: this.since.absent ?? now };
    else this.since.failing ??= now;
    const waited = now - ((isAbsent ? this.since.absent : this.since.failing) as number);
    const patience = PATIENCE_MS[isAbsent ? "absent" : this.hasWorked ? "failing" : "neverWorked"];
    return waited >= patience ? Math.round(waited / 1000) : undefined;
  }

  /** Notes that a heartbeat was written. Other commands may still be failing. */
  worked(): void {
    this.hasWorked = true;
    if (this.now() - this.lastErrorAt < QUIET_MS) return;
    this.lastErrorAt = -Infinity;
    this.since = {};
  }
}

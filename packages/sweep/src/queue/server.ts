import type * as Bull from "bullmq";
import type { Redis } from "ioredis";
import { reasonFor, refusal } from "../errors.js";

export const PREFIX = "sd-logic";

const RETRY_MS = 500;

/** What a server says when waiting will not help. */
const REFUSED = /^(WRONGPASS|NOAUTH|NOPERM|DENIED|ERR (AUTH|invalid password|DB index))/;

function parse(address: string): { url: URL; password: string } {
  try {
    const url = new URL(address);
    // A "#", "?" or "/" in a password ends the host early, and makes a part of the password the port.
    if (/^rediss?:$/.test(url.protocol) && url.hostname && /^(\/\d*)?$/.test(url.pathname) && !url.search && !url.hash)
      return { url, password: decodeURIComponent(url.password) };
  } catch {}
  // It is not shown, since there is no telling which part is the password.
  throw refusal(
    "`queue` must be redis://[USER:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS, with the password percent-encoded.",
  );
}

async function loadPeers(): Promise<[typeof Bull, typeof Redis]> {
  try {
    const [bull, client] = await Promise.all([import("bullmq"), import("ioredis")]);
    return [bull, client.Redis];
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test(`${(error as NodeJS.ErrnoException).code}`)) throw error;
    throw refusal("`queue` needs two more packages. Install them with: npm install bullmq@6 ioredis");
  }
}

export interface Listener {
  warn(message: string): void;
  /** Hears that the server will not have us. */
  refused(error: Error): void;
}

/** A Valkey or Redis server. All that is said of it leaves out the password. */
export class Server {
  readonly name: string;

  private constructor(
    private readonly url: URL,
    private readonly password: string,
    readonly bull: typeof Bull,
    private readonly Client: typeof Redis,
  ) {
    this.name = `${url.protocol}//${url.host}${url.pathname}`;
  }

  static async at(address: string): Promise<Server> {
    const { url, password } = parse(address);
    return new Server(url, password, ...(await loadPeers()));
  }

  /** A server may quote the command that it did not understand. */
  explain(error: unknown): string {
    const reason = reasonFor(error) || `${(error as NodeJS.ErrnoException).code}`;
    return this.password ? reason.replaceAll(this.password, "***") : reason;
  }

  /** Passes an error on, as a refusal or as trouble that may pass. */
  tell(error: unknown, { warn, refused }: Listener): void {
    const reason = this.explain(error);
    if (REFUSED.test(reasonFor(error))) refused(refusal(`${this.name} refuses the connection: ${reason}`));
    else warn(`${this.name}: ${reason.replace(/\.$/, "")}. Trying again.`);
  }

  /** A client that tries again for ever, and whose commands wait meanwhile. */
  connect({ warn, refused }: Listener): Redis {
    const { url, password, name } = this;
    const client = new this.Client({
      host: url.hostname.replace(/^\[|\]$/g, ""),
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      ...(url.username && { username: decodeURIComponent(url.username) }),
      ...(password && { password }),
      ...(url.protocol === "rediss:" && { tls: {} }),
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MS,
    });
    let down = false;
    client.on("error", (error) => {
      if (REFUSED.test(error.message)) return this.tell(error, { warn, refused });
      if (!down) warn(`cannot reach ${name} (${this.explain(error)}). Trying again.`);
      down = true;
    });
    client.on("ready", () => {
      if (down) warn(`reached ${name}.`);
      down = false;
    });
    return client;
  }
}

// The address of the queue's server, and the optional packages that speak to it.
import { isIP } from "node:net";
import type * as Bull from "bullmq";
import type { Redis, RedisOptions } from "ioredis";
import { reasonFor, refusal } from "../errors.js";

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
    return (this.password ? reason.replaceAll(this.password, "***") : reason).replace(/\s+/g, " ").trim();
  }

  /** A sentence on what to do about an error that ends the work, with a space before it, or nothing. */
  adviceOn(error: Error): string {
    const { code = "", message } = error as NodeJS.ErrnoException;
    const node = /^MOVED \d+ (\S+)/.exec(message)?.[1];
    if (node) return ` It is a node of a cluster. Give the address of the node that holds the queue, which is ${node}.`;
    if (/^READONLY/.test(message)) return " Give the address of the primary.";
    if (/^NOPERM|user executing|ACL/.test(message)) return ' Its user needs "~sd-logic:* +@all -@dangerous".';
    if (/CERT|^UNABLE_TO_/.test(code)) return " To trust an authority of your own, set NODE_EXTRA_CA_CERTS.";
    if (!/^(ECONNRESET|EPIPE|ETIMEDOUT|EPROTO|ERR_SSL_)|closes the connection/.test(code || message)) return "";
    return this.url.protocol === "rediss:" ? " If it has no TLS, use redis://." : " If it needs TLS, use rediss://.";
  }

  newClient(options: Omit<RedisOptions, "replyMapping">): Redis {
    const { url, password } = this;
    const host = url.hostname.replace(/^\[|\]$/g, "");
    return new this.Client({
      ...options,
      host,
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      ...(url.username && { username: decodeURIComponent(url.username) }),
      ...(password && { password }),
      // Proxies and hosted servers route by the name in the greeting, where an IP address is not allowed.
      ...(url.protocol === "rediss:" && { tls: isIP(host) ? {} : { servername: host } }),
    });
  }
}

// Parameters, as the Foxglove protocol gets, sets and follows them. Only sound values reach the machine's thread.
import { demandFit, describe, isObject, nearest } from "@sd-logic/core/internal";
import type { Frame, Parameter, Setup, Value } from "../messages.js";
import { type Client, listIn, type Request } from "./client.js";

/** The machine's thread gets at most one message in this time, however many clients ask. */
const SET_MS = 10;
/** Clients hear of changes at most this often. */
const NEWS_MS = 20;
/** The most requests of one client that may wait for a busy machine. */
const MAX_WAITING = 256;

const isText = (value: unknown): value is string => typeof value === "string";
const isSetting = (entry: unknown): entry is { name: string; value: unknown } => isObject(entry) && isText(entry.name);
const idOf = ({ id }: Request): string | undefined => (isText(id) ? id : undefined);

/** Changes on their way to the machine, and the answers that are due once it has them. */
class Batch {
  readonly values = new Map<string, Value>();
  readonly answers = new Map<Client, { readonly names: readonly string[]; readonly id: string }[]>();
}

export class ParameterService {
  readonly #params = new Map<string, Parameter & { readonly index: number; now: Value }>();
  /** The names that each client follows. */
  readonly #followers = new Map<Client, Set<string>>();
  readonly #changed = new Set<string>();
  #next = new Batch();
  #sent: Batch | undefined;
  /** The first tick to run with the values that are known. An earlier frame is out of date. */
  #since: number;

  constructor(
    { fields, tick }: Setup,
    private readonly set: (values: Record<string, Value>) => void,
  ) {
    this.#since = tick;
    for (const [index, { name, param }] of fields.entries()) {
      if (param) this.#params.set(name, { ...param, index, now: param.value });
    }
  }

  serve(client: Client): void {
    const followed = new Set<string>();
    this.#followers.set(client, followed);
    client.onClose(() => {
      this.#followers.delete(client);
      this.#next.answers.delete(client);
    });
    const namesIn = (request: Request): string[] => {
      const names = listIn(request, "parameterNames", isText);
      return names.length > 0 ? this.#known(names) : [...this.#params.keys()];
    };
    client.on("getParameters", (request) => this.#tell(client, namesIn(request), idOf(request)));
    client.on("setParameters", (request) => this.#request(client, request));
    client.on("subscribeParameterUpdates", (request) => {
      for (const name of namesIn(request)) followed.add(name);
    });
    client.on("unsubscribeParameterUpdates", (request) => {
      for (const name of namesIn(request)) followed.delete(name);
    });
  }

  /** Notices what the program itself has set. */
  follow({ tick, values, absent }: Frame): void {
    if (tick < this.#since) return;
    for (const [name, { index }] of this.#params) if (!absent.includes(index)) this.#note(name, values[index] as Value);
  }

  /** The machine has taken the batch that was sent, and will run `tick` with it. */
  applied(tick: number): void {
    this.#since = tick;
    const { values, answers } = this.#sent as Batch;
    for (const [name, value] of values) this.#note(name, value);
    for (const [client, due] of answers) for (const { names, id } of due) this.#tell(client, names, id);
    setTimeout(() => {
      this.#sent = undefined;
      this.#flush();
    }, SET_MS);
  }

  #known(names: readonly string[]): string[] {
    return [...new Set(names)].filter((name) => this.#params.has(name));
  }

  #check(name: string, value: unknown): void {
    const param = this.#params.get(name);
    if (!param) {
      const hint =
        this.#params.size > 0 && name.length < 200 ? ` Did you mean "${nearest(name, this.#params.keys())}"?` : "";
      throw new Error(`the model has no parameter ${describe(name)}.${hint}`);
    }
    demandFit(name, param, value);
    if (typeof value === "number" && !Number.isFinite(value))
      throw new Error(`the parameter "${name}" must be finite.`);
  }

  /** Takes all of a request's values, or none. */
  #request(client: Client, request: Request): void {
    const settings = listIn(request, "parameters", isSetting);
    const [names, id] = [this.#known(settings.map(({ name }) => name)), idOf(request)];
    try {
      for (const { name, value } of settings) this.#check(name, value);
    } catch (error) {
      // The client's controls then go back to the values that hold.
      this.#tell(client, names, id);
      throw error;
    }
    const { values, answers } = this.#next;
    for (const { name, value } of settings) values.set(name, value as Value);
    const due = answers.get(client) ?? [];
    answers.set(client, due);
    if (id !== undefined && due.push({ names, id }) > MAX_WAITING) client.drop();
    this.#flush();
  }

  #flush(): void {
    if (this.#sent || this.#next.values.size + this.#next.answers.size === 0) return;
    this.#sent = this.#next;
    this.#next = new Batch();
    this.set(Object.fromEntries(this.#sent.values));
  }

  #note(name: string, value: Value): void {
    const param = this.#params.get(name);
    if (!param || Object.is(param.now, value)) return;
    param.now = value;
    if (this.#changed.size === 0) setTimeout(() => this.#announce(), NEWS_MS);
    this.#changed.add(name);
  }

  #announce(): void {
    for (const [client, followed] of this.#followers) {
      const names = [...this.#changed].filter((name) => followed.has(name));
      if (names.length > 0) this.#tell(client, names, undefined);
    }
    this.#changed.clear();
  }

  #tell(client: Client, names: readonly string[], id: string | undefined): void {
    const parameters = names.map((name) => {
      const value = this.#params.get(name)?.now;
      // Without a type, a client takes a whole number for an integer.
      return { name, value, type: typeof value === "number" ? "float64" : undefined };
    });
    client.send({ op: "parameterValues", parameters, id });
  }
}

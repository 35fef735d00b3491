import { McapRecordBuilder, Opcode } from "@mcap/core";
import { recordingFailed } from "../errors.js";
import {
  CHUNK_HEAD,
  ENDING,
  hex,
  LIBRARY,
  MAX_RECORD,
  MESSAGE_HEAD,
  RECORD_HEAD,
  SCHEMA_NAME,
  SEAL_LENGTH,
  sealOf,
  TOPIC,
  timeOf,
  VERSION,
} from "../format/constants.js";
import { crc32 } from "../format/crc.js";
import type { LogHeader } from "../format/header.js";
import type { Abort } from "./abort.js";
import { NEXT_FILE, type NextFile, OVERHEAD } from "./thread/protocol.js";
import { WriteBuffer, type WriteOptions } from "./write-buffer.js";

/** The thread fills in the digits. */
const BLANK_SEAL = sealOf(0);

/** The most that the end of a file takes, beside the index of its records. */
const ENDING_BYTES = 512;

/** How long a process that is exiting waits for the disk. */
const EXIT_WAIT_MS = 5000;

function recordOf(write: (builder: McapRecordBuilder) => void): Uint8Array {
  const builder = new McapRecordBuilder();
  write(builder);
  return builder.buffer;
}

const metadataOf = (name: string, fields: Record<string, string>): Uint8Array =>
  recordOf((builder) => builder.writeMetadata({ name, metadata: new Map(Object.entries(fields)) }));

function demandSize(bytes: number, what: string): void {
  if (bytes <= MAX_RECORD) return;
  throw recordingFailed(
    `${what} would take ${bytes} bytes, past the limit of ${MAX_RECORD / 2 ** 20} MiB for a record. Leave a large dimension out.`,
  );
}

function headerRecordsOf(header: LogHeader): Uint8Array[] {
  const text = JSON.stringify(header);
  const metadata = metadataOf(LIBRARY, { version: String(VERSION), crc: hex(crc32(Buffer.from(text))), header: text });
  demandSize(metadata.length, "the model's structure and history");
  return [recordOf((builder) => builder.writeHeader({ profile: "", library: LIBRARY })), metadata];
}

/** A log's MCAP records, on their way to its file. That is only appended to, so every prefix of it is a log. */
export class McapFile {
  private readonly buffer: WriteBuffer;
  private readonly view: DataView;
  private readonly periodMs: number;
  /** The tick after the last that finished. */
  private nextTick: number;
  /** How many files came before this one, and the most bytes that this one can come to. */
  private number = 0;
  private counted = 0;
  private channel = 0;
  private ended = false;
  /** The bytes that the file in hand begins with. */
  headerBytes = 0;

  constructor(path: string, header: LogHeader, options: WriteOptions) {
    const records = headerRecordsOf(header);
    this.periodMs = header.periodMs;
    this.nextTick = header.firstTick;
    this.buffer = new WriteBuffer(path, options);
    this.view = new DataView(this.buffer.bytes.buffer);
    this.begin(records);
  }

  private begin(headerRecords: readonly Uint8Array[]): void {
    this.counted = ENDING_BYTES;
    this.channel = 0;
    this.append(headerRecords);
    this.headerBytes = this.counted;
  }

  /** Puts `records` in the write buffer, and then what `more` does, which returns where that ends. */
  private append(records: readonly Uint8Array[], more?: (at: number) => number): void {
    const { buffer } = this;
    let length = buffer.acquire();
    try {
      for (const record of records) {
        buffer.bytes.set(record, length);
        length += record.length;
        this.counted += record.length + OVERHEAD;
      }
      length = more?.(length) ?? length;
    } finally {
      buffer.release(length);
    }
  }

  /** The records of a new channel with this JSON schema, which takes the messages from here on. */
  private channelOf(data: Uint8Array): Uint8Array[] {
    const id = ++this.channel;
    return [
      recordOf((builder) => builder.writeSchema({ id, name: SCHEMA_NAME, encoding: "jsonschema", data })),
      recordOf((builder) =>
        builder.writeChannel({ id, schemaId: id, topic: TOPIC, messageEncoding: "json", metadata: new Map() }),
      ),
    ];
  }

  /** Adds a tick's message. `text` is a JSON object that lacks its closing brace. */
  add(tick: number, finished: boolean, text: string, schema: Uint8Array | undefined): void {
    const { view } = this;
    const preamble = schema ? this.channelOf(schema) : [];
    const { bytes } = this.buffer;
    const declared = preamble.reduce((sum, record) => sum + record.length, 0);
    const length = MESSAGE_HEAD + Buffer.byteLength(text) + SEAL_LENGTH;
    demandSize(CHUNK_HEAD + declared + length, `tick ${tick}`);
    const time = BigInt(timeOf(tick, this.periodMs));
    this.append(preamble, (at) => {
      bytes[at] = Opcode.MESSAGE;
      view.setBigUint64(at + 1, BigInt(length - RECORD_HEAD), true);
      view.setUint16(at + RECORD_HEAD, this.channel, true);
      view.setUint32(at + RECORD_HEAD + 2, tick, true);
      view.setBigUint64(at + RECORD_HEAD + 6, time, true);
      view.setBigUint64(at + RECORD_HEAD + 14, time, true);
      bytes.write(text, at + MESSAGE_HEAD);
      bytes.write(BLANK_SEAL, at + length - SEAL_LENGTH, "latin1");
      return at + length;
    });
    // The summary repeats schemas and channels.
    this.counted += declared + length + OVERHEAD;
    if (finished) this.nextTick = tick + 1;
  }

  /** Whether the finished file would surely stay within `limit`, with one more message. */
  fits(text: string, schema: Uint8Array | undefined, limit: number): boolean {
    const declared = schema ? 2 * schema.length + 4 * OVERHEAD : 0;
    const most = this.counted + declared + MESSAGE_HEAD + Buffer.byteLength(text) + SEAL_LENGTH + OVERHEAD;
    return most <= limit || most - this.buffer.savedIn(this.number) <= limit;
  }

  private ending(): Uint8Array {
    return metadataOf(ENDING, { nextTick: String(this.nextTick) });
  }

  /** Ends this file, and goes on in another. */
  rollOver(next: NextFile, header: LogHeader): void {
    const records = headerRecordsOf(header);
    const order = Buffer.concat([Buffer.alloc(RECORD_HEAD), Buffer.from(JSON.stringify(next))]);
    order[0] = NEXT_FILE;
    order.writeUInt32LE(order.length - RECORD_HEAD, 1);
    this.append([this.ending(), order]);
    this.buffer.path = next.path;
    this.number++;
    this.begin(records);
  }

  /** Resolves once the writing thread is up. */
  started(): Promise<void> {
    return this.buffer.started();
  }

  /** A promise, if the disk is behind, for when it has caught up. */
  ready(signal?: Abort): Promise<void> | undefined {
    return this.buffer.ready(signal);
  }

  private end(): void {
    if (this.ended) return;
    this.ended = true;
    try {
      this.append([this.ending()]);
    } finally {
      this.buffer.end();
    }
  }

  /** Resolves when all is on disk, with the index. */
  async close(): Promise<void> {
    await this.ready();
    this.end();
    await this.buffer.ended();
  }

  /** Finishes the file while the process ends, when nothing can be awaited any more. */
  closeSync(): void {
    this.end();
    this.buffer.endedSync(EXIT_WAIT_MS);
  }
}

import { recordingFailed } from "../errors.js";
import { CHUNK, hex, LIBRARY, MAX_RECORD, MESSAGE_HEAD, SEAL_LENGTH, VERSION } from "../format/constants.js";
import { crc32 } from "../format/crc.js";
import { Chunk, type Draft } from "./chunk.js";
import { Spool } from "./spool.js";
import { recordsOf, Summary } from "./summary.js";

const TOPIC = "/ticks";
const SCHEMA_NAME = "sd_logic.Tick";

/** A chunk ends at this size, if the spool's thread has not taken it before. */
const CHUNK_BYTES = 256 * 2 ** 10;

const NOTHING = new Uint8Array();

/** The MCAP container of a log. It only ever appends, so every prefix of the file is a readable log. */
export class McapFile {
  readonly spool: Spool;
  private readonly summary: Summary;
  /** The length of the file up to the open chunk, and its checksum. */
  private offset = 0;
  private crc = 0;
  /** During a turn at the spool, how many bytes it holds. */
  private length = 0;
  private chunk: Chunk | undefined;
  private channel = 0;
  /** The records of a channel that has no message yet. */
  private preamble: Uint8Array = NOTHING;

  constructor(path: string, force: boolean, header: string) {
    const opening = recordsOf((builder) => {
      builder.writeMagic();
      builder.writeHeader({ profile: "", library: LIBRARY });
    });
    const fields = { version: String(VERSION), crc: hex(crc32(Buffer.from(header))), header };
    const metadata = recordsOf((builder) =>
      builder.writeMetadata({ name: LIBRARY, metadata: new Map(Object.entries(fields)) }),
    );
    demandSize(metadata.length, "the model's structure and history");
    this.summary = new Summary({ name: LIBRARY, offset: BigInt(opening.length), length: BigInt(metadata.length) });
    this.spool = new Spool(path, force);
    this.turn(() => {
      this.append(opening);
      this.append(metadata);
    });
  }

  /** Runs `write` with the spool to itself. */
  private turn(write: () => void): void {
    this.length = this.spool.acquire();
    try {
      if (this.length === 0) this.endChunk();
      write();
    } finally {
      this.spool.release(this.length);
    }
  }

  private count(bytes: Uint8Array): void {
    this.crc = crc32(bytes, this.crc);
    this.offset += bytes.length;
  }

  private append(bytes: Uint8Array): void {
    this.spool.bytes.set(bytes, this.length);
    this.length += bytes.length;
    this.count(bytes);
  }

  /** Indexes the open chunk. Its bytes are still in the spool, even if the thread has taken them. */
  private endChunk(): void {
    const { chunk } = this;
    if (!chunk) return;
    this.chunk = undefined;
    const { messageIndex, chunkIndex } = chunk.indexes(this.offset);
    this.summary.addChunk(chunkIndex, chunk.channel, chunk.messages.length);
    this.count(this.spool.bytes.subarray(chunk.start, chunk.end));
    this.append(messageIndex);
  }

  /** Sends the messages from here on to a new channel, with this JSON schema. */
  useSchema(jsonSchema: object): void {
    const id = ++this.channel;
    const schema = { id, name: SCHEMA_NAME, encoding: "jsonschema", data: Buffer.from(JSON.stringify(jsonSchema)) };
    const channel = { id, schemaId: id, topic: TOPIC, messageEncoding: "json", metadata: new Map() };
    this.summary.addChannel(schema, channel);
    this.preamble = recordsOf((builder) => {
      builder.writeSchema(schema);
      builder.writeChannel(channel);
    });
  }

  add(draft: Draft): void {
    const size = this.preamble.length + MESSAGE_HEAD + Buffer.byteLength(draft.text) + SEAL_LENGTH;
    demandSize(CHUNK.records + size, `tick ${draft.sequence}`);
    this.turn(() => {
      if (this.chunk && (this.chunk.channel !== this.channel || this.chunk.size + size > CHUNK_BYTES)) this.endChunk();
      this.chunk ??= new Chunk(this.spool.bytes, this.length, this.channel, this.preamble);
      this.preamble = NOTHING;
      this.chunk.add(draft);
      this.length = this.chunk.end;
    });
  }

  /** Writes the index, and has the spool close the file. */
  end(): void {
    try {
      this.turn(() => {
        this.endChunk();
        this.append(recordsOf((builder) => builder.writeDataEnd({ dataSectionCrc: this.crc })));
      });
      const summary = this.summary.bytes(this.offset);
      for (let at = 0; at < summary.length; at += MAX_RECORD)
        this.turn(() => this.append(summary.subarray(at, at + MAX_RECORD)));
    } finally {
      this.spool.end();
    }
  }
}

function demandSize(bytes: number, what: string): void {
  if (bytes <= MAX_RECORD) return;
  throw recordingFailed(
    `${what} would take ${bytes} bytes, past the limit of ${MAX_RECORD / 2 ** 20} MiB for a record. Leave a large dimension out.`,
  );
}

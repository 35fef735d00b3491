import type { FileHandle } from "node:fs/promises";
import type { Channel, Schema, TypedMcapRecord } from "@mcap/core";
import { reasonOf } from "@sd-logic/core/internal";
import { SdError } from "sd-logic";
import { invalidLog } from "../errors.js";
import { BufferedFile } from "../read/buffered-file.js";

/** A chunk, or a stretch of messages outside any chunk: what is read from the disk at once. */
export interface Block {
  readonly offset: number;
  length: number;
  /** The earliest and the latest time of its messages. */
  first: bigint;
  last: bigint;
  readonly channelIds: Set<number>;
}

/** What an MCAP file holds, and where. */
export class FileIndex {
  readonly schemas = new Map<number, Schema>();
  readonly channels = new Map<number, Channel>();
  readonly blocks: Block[] = [];
  /** Where the last whole record ends, if the file is cut short. */
  cutAt: number | undefined;
  messages = 0;

  /** If the file at `path` is compressed as a whole, `unpacked` is read in its place. */
  constructor(
    readonly path: string,
    private readonly unpacked: FileHandle | undefined,
  ) {}

  open(): Promise<BufferedFile> {
    return BufferedFile.open(this.path, this.unpacked);
  }

  /** Keeps a record if it is a new schema or channel. */
  note(record: TypedMcapRecord | undefined): void {
    if (record?.type === "Schema" && !this.schemas.has(record.id)) this.schemas.set(record.id, record);
    else if (record?.type === "Channel" && !this.channels.has(record.id)) this.channels.set(record.id, record);
  }

  /** The error to give for what went wrong in the record at `offset`. */
  unreadable(offset: number, cause: unknown): Error {
    if (cause instanceof SdError) return cause;
    return invalidLog(`${this.path} cannot be read near byte ${offset}: ${reasonOf(cause)}.`, { cause });
  }
}

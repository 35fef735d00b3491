import { McapStreamReader, type TypedMcapRecord } from "@mcap/core";
import { invalidLog } from "../errors.js";
import { hex, LIBRARY, VERSION } from "../format/constants.js";
import { crc32 } from "../format/crc.js";
import { isHeader, type LogHeader } from "../format/header.js";
import { Cut, Damage, looksFinished, MAGIC, readRecord } from "./records.js";
import type { Source } from "./source.js";

/** What comes before a log's ticks. */
export interface Opening {
  readonly header: LogHeader;
  /** Where it ends in the file. */
  readonly end: number;
}

async function parseAt(source: Source, offset: number): Promise<[TypedMcapRecord | undefined, end: number]> {
  const { bytes, whole } = await readRecord(source, offset);
  if (!whole) throw new Cut();
  const reader = new McapStreamReader({ noMagicPrefix: true });
  reader.append(bytes);
  try {
    return [reader.nextRecord(), offset + bytes.length];
  } catch {
    throw new Damage("a record cannot be parsed");
  }
}

function parseHeader(text: string): LogHeader {
  try {
    const header: unknown = JSON.parse(text);
    if (isHeader(header)) return header;
  } catch {}
  throw new Damage("it does not describe a model");
}

async function parseOpening(source: Source): Promise<Opening> {
  const { path } = source;
  const magic = await source.read(0, MAGIC.length);
  if (!magic.equals(MAGIC.subarray(0, magic.length))) throw invalidLog(`${path} is not an MCAP file.`);
  if (magic.length < MAGIC.length) throw new Cut();
  const [first, next] = await parseAt(source, MAGIC.length);
  if (first?.type !== "Header") throw new Damage("the first record is not a header");
  if (first.library !== LIBRARY) {
    const maker = first.library ? JSON.stringify(first.library.slice(0, 80)) : "another program";
    throw invalidLog(`${path} is an MCAP file written by ${maker}, not an sd-logic log.`);
  }
  const [second, end] = await parseAt(source, next);
  if (second?.type !== "Metadata" || second.name !== LIBRARY) throw new Damage("the model's description is missing");
  const { version = "", crc, header = "" } = Object.fromEntries(second.metadata);
  if (/^\d{1,9}$/.test(version) && Number(version) > VERSION) {
    throw invalidLog(
      `${path} has format version ${version}, and this sd-logic reads up to ${VERSION}. Upgrade sd-logic.`,
    );
  }
  if (version !== String(VERSION)) throw new Damage("it has no format version");
  if (crc !== hex(crc32(Buffer.from(header)))) throw new Damage("its checksum is wrong");
  return { header: parseHeader(header), end };
}

/** Reads the start of a file, and refuses it unless it is a log that this release can read. */
export async function readOpening(source: Source): Promise<Opening> {
  try {
    return await parseOpening(source);
  } catch (error) {
    if (error instanceof Cut && !(await looksFinished(source)))
      throw invalidLog(
        `${source.path} ${source.size === 0 ? "is empty" : "is cut short in its header"}, so it holds no ticks.`,
      );
    if (!(error instanceof Damage || error instanceof Cut)) throw error;
    throw invalidLog(`${source.path} is damaged in its header: ${error.message || "a record's length is wrong"}.`);
  }
}

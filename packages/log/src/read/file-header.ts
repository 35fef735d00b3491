import { Opcode } from "@mcap/core";
import { invalidLog } from "../errors.js";
import { hex, LIBRARY, SCHEMA_NAME, VERSION } from "../format/constants.js";
import { crc32 } from "../format/crc.js";
import { isHeader, type LogHeader } from "../format/header.js";
import type { BufferedFile } from "./buffered-file.js";
import {
  Cut,
  Damage,
  fieldsOf,
  headsOf,
  isMetadata,
  looksFinished,
  MAGIC,
  parseRecord,
  readRecord,
} from "./records.js";
import { readSummary } from "./summary.js";

/** What a log says of itself. */
export interface FileHeader {
  readonly header: LogHeader;
  readonly version: number;
  /** Whether it names sd-logic as its writer, as a log that another program has rewritten may not. */
  readonly own: boolean;
}

async function wholeRecord(source: BufferedFile, offset: number): Promise<Buffer> {
  const { bytes, whole } = await readRecord(source, offset);
  if (!whole) throw new Cut();
  return bytes;
}

/** The fields of the model's description. It comes first, unless another program has moved it. */
async function describe(source: BufferedFile, library: string): Promise<Partial<Record<string, string>>> {
  const { path } = source;
  let last = 0;
  for (const { offset, opcode, bytes } of headsOf(source, MAGIC.length)) {
    if (isMetadata(bytes, LIBRARY)) return fieldsOf(await wholeRecord(source, offset));
    last = opcode;
  }
  if (library === LIBRARY && last !== Opcode.DATA_END) throw new Cut();
  const schemas = (await readSummary(source)).filter(([opcode]) => opcode === Opcode.SCHEMA);
  if (library.includes(LIBRARY) || schemas.some((schema) => schema.includes(SCHEMA_NAME)))
    throw invalidLog(
      `${path} lacks the model's description. A program that rewrites a log must keep its metadata records.`,
    );
  const maker = library ? JSON.stringify(library.slice(0, 80)) : "another program";
  throw invalidLog(`${path} is an MCAP file written by ${maker}, not an sd-logic log.`);
}

function parseHeader(text: string): LogHeader {
  try {
    const header: unknown = JSON.parse(text);
    if (isHeader(header)) return header;
  } catch {}
  throw new Damage("it does not describe a model");
}

async function parseFileHeader(source: BufferedFile): Promise<FileHeader> {
  const { path } = source;
  const magic = await source.read(0, MAGIC.length);
  if (!magic.equals(MAGIC.subarray(0, magic.length))) throw invalidLog(`${path} is not an MCAP file.`);
  if (magic.length < MAGIC.length) throw new Cut();
  const first = parseRecord(await wholeRecord(source, MAGIC.length));
  if (first?.type !== "Header") throw new Damage("the first record is not a header");
  const { version = "", crc, header = "" } = await describe(source, first.library);
  if (/^\d{1,9}$/.test(version) && Number(version) > VERSION) {
    throw invalidLog(
      `${path} has format version ${version}, and this sd-logic reads up to ${VERSION}. Upgrade sd-logic.`,
    );
  }
  if (!/^[1-9]$/.test(version)) throw new Damage("it has no format version");
  if (crc !== hex(crc32(Buffer.from(header)))) throw new Damage("its checksum is wrong");
  return { header: parseHeader(header), version: Number(version), own: first.library === LIBRARY };
}

/** Reads the start of a file, and refuses it unless it is a log that this release can read. */
export async function readFileHeader(source: BufferedFile): Promise<FileHeader> {
  try {
    return await parseFileHeader(source);
  } catch (error) {
    if (error instanceof Cut && !(await looksFinished(source)))
      throw invalidLog(
        `${source.path} ${source.fullSize === 0 ? "is empty" : "is cut short in its header"}, so it holds no ticks.`,
      );
    if (!(error instanceof Damage || error instanceof Cut)) throw error;
    throw invalidLog(`${source.path} is damaged in its header: ${error.message || "a record's length is wrong"}.`);
  }
}

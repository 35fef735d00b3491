// Typed arrays as base64 text. Their bytes are little-endian, as on every common host.
interface Host {
  btoa(binary: string): string;
  atob(base64: string): string;
  readonly Buffer?: {
    from(buffer: ArrayBufferLike, offset?: number, length?: number): Uint8Array & { toString(as: "base64"): string };
  };
}

const host = globalThis as unknown as Host & Record<string, (new (buffer: ArrayBuffer) => unknown) | undefined>;

/** The most arguments passed in one call. */
const SLICE = 8192;

export function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  if (byteLength === 0) return "";
  if (host.Buffer) return host.Buffer.from(buffer, byteOffset, byteLength).toString("base64");
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let binary = "";
  for (let at = 0; at < byteLength; at += SLICE) binary += String.fromCharCode(...bytes.subarray(at, at + SLICE));
  return host.btoa(binary);
}

export function fromBase64(kind: string, base64: string): unknown {
  const binary = host.atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  if (kind === "Buffer") return host.Buffer?.from(bytes.buffer) ?? bytes;
  const Typed = host[kind];
  if (!Typed) throw new TypeError(`this host has no ${kind}`);
  return new Typed(bytes.buffer);
}

// Reads JSON's numbers straight from bytes, to the bit, several times as fast as `JSON.parse`. They are most of a log.

const [MINUS, POINT, ZERO, COMMA, BRACE] = [45, 46, 48, 44, 125];

/** The powers of ten that a double holds exactly. */
const TENS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The most digits in the first of a number's two parts, and in the second. Each is then a small integer. */
const PART = 9;

/** The upper 26 bits of a double. Products of such halves are exact (Dekker, 1971). */
function upper(value: number): number {
  const scaled = value * 134217729;
  return scaled - (scaled - value);
}

/** What rounding took from `product`, which is `a * b`. */
function lost(a: number, b: number, product: number): number {
  const a1 = upper(a);
  const b1 = upper(b);
  return a1 * b1 - product + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
}

/** The double nearest to `(head + tail) / scale`, or NaN if that is too near a tie to tell. `head` is exact. */
function quotient(head: number, tail: number, scale: number): number {
  const rough = (head + tail) / scale;
  const back = rough * scale;
  const correction = (head - back + tail - lost(rough, scale, back)) / scale;
  const value = rough + correction * 1.000001;
  return value === rough + correction * 0.999999 ? value : Number.NaN;
}

/** The number that four bytes spell, the first being the lowest of `word`; or -1 if they are not all digits. */
function fourDigits(word: number): number {
  if (((word & 0xf0f0f0f0) | (((word + 0x06060606) & 0xf0f0f0f0) >>> 4)) !== 0x33333333) return -1;
  const pairs = ((word & 0x0f0f0f0f) * 10 + ((word & 0x0f0f0f0f) >>> 8)) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >>> 16);
}

export class Decimals {
  /** Where the last number ended. */
  end = 0;
  private bytes: Buffer = Buffer.alloc(0);
  private words: DataView = new DataView(this.bytes.buffer, 0, 0);

  /** The number at `start`, which a comma or a brace must follow. It is NaN if there is none. */
  read(bytes: Buffer, start: number): number {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    const { words } = this;
    const { length } = bytes;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let high = 0;
    let low = 0;
    let digits = 0;
    let point = -1;
    let at = first;
    while (at < length) {
      const hasRoom = point >= 0 && digits > 0 && (digits >= PART || digits + 4 <= PART) && at + 4 <= length;
      const four = hasRoom ? fourDigits(words.getInt32(at, true)) : -1;
      if (four >= 0) {
        if (digits < PART) high = (high * 10_000 + four) | 0;
        else low = (low * 10_000 + four) | 0;
        digits += 4;
        at += 4;
        continue;
      }
      const digit = (bytes[at] as number) - ZERO;
      if (digit >>> 0 > 9) {
        if (digit !== POINT - ZERO || point >= 0) break;
        point = at;
      } else if (digits < PART) {
        high = (high * 10 + digit) | 0;
        if (high !== 0) digits++;
      } else {
        low = (low * 10 + digit) | 0;
        digits++;
      }
      at++;
    }
    const places = point < 0 ? 0 : at - point - 1;
    const plain = (bytes[at] === COMMA || bytes[at] === BRACE) && at > first;
    if (!plain || digits > 2 * PART || places >= TENS.length) return this.slowly(bytes, start);
    // Nine digits times a power of five up to the ninth fit in 53 bits, so this product is exact.
    const head = high * (TENS[digits > PART ? digits - PART : 0] as number);
    const scale = TENS[places] as number;
    const value = digits <= 15 ? (head + low) / scale : quotient(head, low, scale);
    if (Number.isNaN(value)) return this.slowly(bytes, start);
    this.end = at;
    return first > start ? -value : value;
  }

  private slowly(bytes: Buffer, start: number): number {
    let at = start;
    while (at < bytes.length && bytes[at] !== COMMA && bytes[at] !== BRACE) at++;
    this.end = at;
    return at > start ? Number(bytes.toString("latin1", start, at)) : Number.NaN;
  }
}

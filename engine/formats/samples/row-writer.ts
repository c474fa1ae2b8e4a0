const FLUSH_BYTES = 2 ** 20;
const LONGEST_ROW = 2 ** 16;
const [NEWLINE, COMMA, MINUS, POINT, ZERO] = [10, 44, 45, 46, 48];

/** Text as the bytes of a CSV field, quoted if it must be. */
export function encodeField(text: string): Uint8Array {
  return Buffer.from(/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
}

/** Writes rows byte by byte, making no strings. `next` ends a field. */
export class RowWriter {
  private readonly buffer = new Uint8Array(FLUSH_BYTES + LONGEST_ROW);
  private length = 0;
  /** Where the row before this one starts. It stays in the buffer until the next row begins. */
  private lastRowStart = 0;
  private rowStart = 0;

  /** `take` is given whole rows, in memory that is used again. */
  constructor(private readonly take: (text: Uint8Array) => void) {}

  byte(value: number): this {
    this.buffer[this.length++] = value;
    return this;
  }

  bytes(value: Uint8Array): this {
    const { buffer } = this;
    let at = this.length;
    // For a few bytes, a loop is several times faster than `set`.
    for (let i = 0; i < value.length; i++) buffer[at++] = value[i]!;
    this.length = at;
    return this;
  }

  /** A whole number from 0 to 2^31, with leading zeros up to `width`. */
  integer(value: number, width = 1): this {
    let digits = 1;
    for (let power = 10; power <= value; power *= 10) digits++;
    const start = this.length;
    this.length += Math.max(digits, width);
    for (let at = this.length - 1, rest = value | 0; at >= start; at--) {
      const tens = (rest / 10) | 0;
      this.buffer[at] = ZERO + rest - tens * 10;
      rest = tens;
    }
    return this;
  }

  decimal(value: number, places: 1 | 2): this {
    const unit = places === 1 ? 10 : 100;
    const units = Math.round(Math.abs(value) * unit);
    if (value < 0 && units > 0) this.byte(MINUS);
    const whole = Math.floor(units / unit);
    return this.integer(whole)
      .byte(POINT)
      .integer(units - whole * unit, places);
  }

  next(): this {
    return this.byte(COMMA);
  }

  /** Writes the previous row again, without its line end. */
  repeatRow(): this {
    return this.bytes(this.buffer.subarray(this.lastRowStart, this.rowStart - 1));
  }

  endRow(): void {
    this.byte(NEWLINE);
    if (this.length >= FLUSH_BYTES) this.flush(this.rowStart);
    this.lastRowStart = this.rowStart;
    this.rowStart = this.length;
  }

  /** Writes the first `count` bytes, and moves the rest to the front. */
  flush(count = this.length): void {
    this.take(this.buffer.subarray(0, count));
    this.buffer.copyWithin(0, count, this.length);
    this.length -= count;
    this.rowStart = 0;
  }
}

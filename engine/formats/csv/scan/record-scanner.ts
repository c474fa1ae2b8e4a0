import type { Dialect } from '../reading.ts';

export const LF = 10;
export const CR = 13;
const TAB = 9;
const SPACE = 32;
const NONE = -1;

export const byteOf = (mark: string) => (mark === '' ? NONE : mark.charCodeAt(0));
export const isLineEnd = (byte: number | undefined) => byte === LF || byte === CR;

/** Where the line end at `at` stops. */
export const afterLineEnd = (bytes: Uint8Array, at: number) =>
  bytes[at] === CR && bytes[at + 1] === LF ? at + 2 : at + 1;

const INCOMPLETE = -1;
const UNCLOSED = -2;

/**
 * The scalar reader of records, which defines what a file means; the kernels must agree with it.
 * A quote opens a field only at the field's start. Elsewhere it is text, such as an inch mark.
 */
export class RecordScanner {
  /** The fields of the last record, without their quotes. */
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly escaped: boolean[] = [];
  /** Where the next record starts. */
  next = 0;
  lines = 0;
  hasQuotes = false;
  /** A quoted field had a quote inside that was not escaped. */
  hasStrayQuote = false;
  /** A quote never closed; the record was cut at the end of the line where it opened. */
  isUnclosed = false;

  private readonly delimiter: number;
  private readonly quote: number;
  private readonly escape: number;
  private readonly newline: number;
  private readonly trim: boolean;

  constructor(dialect: Dialect) {
    this.delimiter = byteOf(dialect.delimiter);
    this.quote = byteOf(dialect.quote);
    this.escape = byteOf(dialect.escape);
    this.newline = byteOf(dialect.newline);
    this.trim = dialect.trim;
  }

  /**
   * Reads the record at `at`. The text must end in a line end, at `end`.
   * Returns false if a quoted field runs on past it, unless `isLast` says that nothing follows.
   */
  scan(bytes: Uint8Array, at: number, end: number, isLast: boolean): boolean {
    this.count = 0;
    this.lines = 1;
    this.hasQuotes = this.hasStrayQuote = this.isUnclosed = false;
    for (; ; at++) {
      if (this.trim) {
        while (bytes[at] === SPACE || (bytes[at] === TAB && this.delimiter === SPACE)) at++;
        if (this.delimiter === SPACE && this.count > 0 && isLineEnd(bytes[at])) break;
      }
      const stop =
        bytes[at] === this.quote ? this.quotedField(bytes, at, end) : this.plainField(bytes, at);
      if (stop === INCOMPLETE && !isLast) return false;
      this.isUnclosed = stop < 0;
      if (this.isUnclosed) while (!isLineEnd(bytes[at])) at++;
      else at = stop;
      if (isLineEnd(bytes[at])) break;
    }
    this.next = Math.min(afterLineEnd(bytes, at), end);
    return true;
  }

  private add(start: number, end: number, escaped: boolean): void {
    this.starts[this.count] = start;
    this.ends[this.count] = end;
    this.escaped[this.count++] = escaped;
  }

  private isEscape(bytes: Uint8Array, at: number): boolean {
    const next = bytes[at + 1];
    return next === this.quote || next === this.escape || next === this.delimiter;
  }

  private plainField(bytes: Uint8Array, start: number): number {
    const { delimiter, escape } = this;
    let escaped = false;
    let at = start;
    for (; ; at++) {
      const byte = bytes[at]!;
      if (byte === delimiter || byte === LF || byte === CR) break;
      if (byte !== escape || !this.isEscape(bytes, at)) continue;
      escaped = true;
      at++;
    }
    let end = at;
    if (this.trim) while (end > start && bytes[end - 1] === SPACE) end--;
    this.add(start, end, escaped);
    return at;
  }

  /** The separator that ends the field, if only spaces lie between `at` and one. */
  private separatorFrom(bytes: Uint8Array, at: number): number {
    if (this.delimiter !== SPACE) while (bytes[at] === SPACE) at++;
    return bytes[at] === this.delimiter || isLineEnd(bytes[at]) ? at : NONE;
  }

  private quotedField(bytes: Uint8Array, open: number, end: number): number {
    const { quote, escape, newline } = this;
    this.hasQuotes = true;
    let escaped = false;
    let lines = 0;
    for (let at = open + 1; at < end; at++) {
      const byte = bytes[at];
      if (byte === newline) lines++;
      if (byte !== quote && byte !== escape) continue;
      if (byte === quote ? bytes[at + 1] === quote : this.isEscape(bytes, at)) {
        escaped = true;
        at++;
      } else if (byte === quote) {
        const stop = this.separatorFrom(bytes, at + 1);
        // After a line break, this is far more likely the opening quote of some later field.
        if (stop === NONE) return lines > 0 ? UNCLOSED : this.strayField(bytes, open, at);
        this.add(open + 1, at, escaped);
        this.lines += lines;
        return stop;
      }
    }
    return INCOMPLETE;
  }

  /** Finishes `"Big" Joe` or `"a "b" c"` on the same line, keeping the inner quotes. */
  private strayField(bytes: Uint8Array, open: number, stray: number): number {
    this.hasStrayQuote = true;
    let isInside = false;
    for (let at = stray + 1; ; at++) {
      const byte = bytes[at];
      if (byte === this.quote) {
        isInside = !isInside;
        const stop = this.separatorFrom(bytes, at + 1);
        if (stop === NONE) continue;
        this.add(open + 1, at, false);
        return stop;
      }
      if (isLineEnd(byte) && isInside) return UNCLOSED;
      if (isLineEnd(byte) || (byte === this.delimiter && !isInside)) {
        this.add(open, at, false);
        return at;
      }
    }
  }

  /** Removes a field's escapes in place, and returns its new end. */
  unescape(bytes: Uint8Array, start: number, end: number, isQuoted: boolean): number {
    let to = start;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte === this.quote ? isQuoted : byte === this.escape && this.isEscape(bytes, at)) at++;
      bytes[to++] = bytes[at]!;
    }
    return to;
  }

  isQuoted(bytes: Uint8Array, field: number): boolean {
    return bytes[this.starts[field]! - 1] === this.quote;
  }

  /** The bytes of a field's value. The text is left as it is. */
  value(bytes: Buffer, field: number): Buffer {
    const raw = bytes.subarray(this.starts[field], this.ends[field]);
    if (!this.escaped[field]) return raw;
    const copy = Buffer.from(raw);
    return copy.subarray(0, this.unescape(copy, 0, copy.length, this.isQuoted(bytes, field)));
  }

  /** The number of fields up to the last one that holds anything. */
  extent(): number {
    let extent = this.count;
    while (extent > 0 && this.starts[extent - 1] === this.ends[extent - 1]) extent--;
    return extent;
  }

  /** Whether the record is a blank line, or nothing but delimiters. */
  isEmpty(bytes: Uint8Array): boolean {
    if (this.hasQuotes) return false;
    if (this.count > 1) return this.ends[this.count - 1]! - this.starts[0]! === this.count - 1;
    let at = this.starts[0]!;
    while (at < this.ends[0]! && (bytes[at] === SPACE || bytes[at] === TAB)) at++;
    return at === this.ends[0];
  }
}

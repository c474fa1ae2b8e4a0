// QuickJS's own encoding of values, as far as pieces need it:
//
//   [version] [how many property names] [each name, as text] [the value: a tag, then what that needs]
//
// Counts take seven bits to a byte. Text is twice its length, plus one if it is UTF-16, then its characters.

const [INT, DOUBLE, TEXT, OBJECT, ARRAY, REFERENCE] = [5, 6, 7, 8, 9, 19];
const VERSION = 5;
/** A string by itself: no names, and then its tag. */
const TEXT_START = Buffer.of(VERSION, 0, TEXT);

class Reader {
  at = 1;

  constructor(readonly bytes: Buffer) {}

  count(): number {
    let count = 0;
    for (let scale = 1, byte = 0x80; byte & 0x80; scale *= 0x80)
      count += ((byte = this.bytes[this.at++] ?? 0) & 0x7f) * scale;
    return count;
  }

  skipText(): void {
    const mark = this.count();
    this.at += (mark >>> 1) << (mark & 1);
  }
}

export function encodeText(text: string): Buffer {
  const isWide = /[^\0-\xff]/.test(text);
  const length: number[] = [];
  let rest = 2 * text.length + +isWide;
  for (; rest >= 0x80; rest >>>= 7) length.push(0x80 | (rest & 0x7f));
  const characters = Buffer.from(text, isWide ? 'utf16le' : 'latin1');
  return Buffer.concat([TEXT_START, Buffer.of(...length, rest), characters]);
}

/** Gives nothing if the value is not a string. */
export function decodeText(bytes: Buffer): string | undefined {
  if (!bytes.subarray(0, TEXT_START.length).equals(TEXT_START)) return undefined;
  const reader = new Reader(bytes);
  reader.at = TEXT_START.length;
  const encoding = reader.count() & 1 ? 'utf16le' : 'latin1';
  return bytes.toString(encoding, reader.at);
}

/**
 * QuickJS writes an object that it has met before as a reference, which it then refuses to read. This
 * puts a copy in the place of each, as V8's side does. Gives nothing if that would pass `mostBytes`.
 */
export function withoutReferences(bytes: Buffer, mostBytes: number): Buffer | undefined {
  if (!bytes.includes(REFERENCE)) return bytes;
  const reader = new Reader(bytes);
  /** Where each object and array lies in the output. */
  const spans: number[] = [];
  /** Each reference: where it lies in the input, and the span that replaces it. */
  const references: number[] = [];
  let growth = 0;

  function walk(): void {
    const start = reader.at;
    const tag = bytes[reader.at++];
    if (tag === INT) reader.count();
    else if (tag === DOUBLE) reader.at += 8;
    else if (tag === TEXT) reader.skipText();
    else if (tag === REFERENCE) {
      const span = 2 * reader.count();
      references.push(start, reader.at, span);
      growth += spans[span + 1]! - spans[span]! - (reader.at - start);
    } else if (tag === ARRAY || tag === OBJECT) {
      const end = spans.push(start + growth, NaN) - 1;
      for (let left = reader.count(); left > 0 && reader.at < bytes.length; left--) {
        if (tag === OBJECT) reader.count();
        walk();
      }
      spans[end] = reader.at + growth;
    }
  }

  for (let names = reader.count(); names > 0; names--) reader.skipText();
  walk();
  if (references.length === 0) return bytes;
  if (!(bytes.length + growth <= mostBytes)) return undefined;
  const whole = Buffer.alloc(bytes.length + growth);
  let [from, to] = [0, 0];
  for (let i = 0; i < references.length; i += 3) {
    const span = references[i + 2]!;
    to += bytes.copy(whole, to, from, references[i]);
    to += whole.copy(whole, to, spans[span], spans[span + 1]);
    from = references[i + 1]!;
  }
  bytes.copy(whole, to, from);
  return whole;
}

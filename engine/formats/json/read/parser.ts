// JSON from bytes straight into columns, for the records that the kernel leaves. Every value marks its kind on its place, whether or not it
// is wanted, and one that does not fit its builder is left missing: the review then finds a new type.
import { DEEPEST_NESTING, TooDeep } from '../../typed/nesting.ts';
import type { Builder } from './builders.ts';
import { Seen } from './kernel/shared.as.ts';
import type { Census, Place } from './places.ts';

export const Byte = {
  Tab: 9,
  LineFeed: 10,
  Return: 13,
  Space: 32,
  Quote: 34,
  Plus: 43,
  Comma: 44,
  Minus: 45,
  Point: 46,
  Zero: 48,
  Nine: 57,
  Colon: 58,
  OpenArray: 91,
  Backslash: 92,
  CloseArray: 93,
  LowerE: 101,
  OpenObject: 123,
  CloseObject: 125,
} as const;

/** What is wrong at the parser's position, as the end of a sentence. */
export class Malformed extends Error {}

export class TooManyFields extends Error {}

export const MOST_PLACES = 200_000;
/** The column for records that are not objects. */
const BARE_VALUE = 'value';
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** Python and Spark write the last three, though JSON does not have them. */
const WORDS = Object.entries({
  null: null,
  true: true,
  false: false,
  NaN,
  Infinity,
  '-Infinity': -Infinity,
}).map(([word, value]) => ({ bytes: new Uint8Array(Buffer.from(word)), value }));

const isDigit = (byte: number) => byte >= Byte.Zero && byte <= Byte.Nine;

export class Parser {
  at = 0;
  private bytes: Uint8Array = new Uint8Array(1);
  private buffer: Buffer = Buffer.alloc(1);
  private objects = 0;
  private hasEscapes = false;

  /** Where `isLines`, a line feed ends a record, and so is no white space. */
  constructor(
    private readonly census: Census,
    private readonly isLines: boolean,
  ) {}

  /** The buffer ends in a zero after the text, at which every loop stops. */
  load(buffer: Buffer): void {
    this.buffer = buffer;
    this.bytes = new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
    this.at = 0;
  }

  /** Moves to the next byte that is not white space, and gives it. */
  peek(): number {
    const { bytes } = this;
    let byte = bytes[this.at]!;
    while (byte <= Byte.Space) {
      const isBlank = byte === Byte.Space || byte === Byte.Tab || byte === Byte.Return;
      if (!isBlank && (byte !== Byte.LineFeed || this.isLines)) break;
      byte = bytes[++this.at]!;
    }
    return byte;
  }

  unexpected(wanted: string): Malformed {
    const { at, buffer } = this;
    if (at >= buffer.length - 1 || (this.isLines && buffer[at] === Byte.LineFeed))
      return new Malformed(`ends where ${wanted} should come`);
    const found = /^(\w+|.)/su.exec(buffer.toString('utf8', at, at + 20))![0];
    return new Malformed(`has ${JSON.stringify(found)} where ${wanted} should come`);
  }

  record(root: Place, row: number): void {
    const byte = this.peek();
    if (byte === Byte.OpenObject) this.object(root, row, 0);
    else if (root.entry) this.value(root.entry, row, 0);
    else if (this.matches(WORDS[0]!.bytes)) this.at += 4;
    else this.value(root.field(BARE_VALUE), row, 0);
    // Whatever it was, this tells that some record was no object.
    if (byte !== Byte.OpenObject) root.seen |= Seen.Text;
  }

  private value(place: Place, row: number, depth: number): void {
    const byte = this.peek();
    const { builder } = place;
    const start = this.at;
    if (byte === Byte.Quote) {
      place.seen |= Seen.Text;
      this.skipString();
      if (builder) this.putString(builder, row, start, this.at, this.hasEscapes);
      return;
    }
    if (byte === Byte.OpenObject) this.object(place, row, depth + 1);
    else if (byte === Byte.OpenArray) this.array(place, row, depth + 1);
    else if (isDigit(byte) || (byte === Byte.Minus && isDigit(this.bytes[start + 1]!)))
      this.number(place, row);
    else if (!this.word(place, row)) return;
    // In a column of text, any other value is kept as it is written.
    builder?.setText(row, this.bytes, start, this.at);
  }

  private matches(word: Uint8Array): boolean {
    const { bytes, at } = this;
    if (at + word.length >= bytes.length) return false;
    for (let i = 0; i < word.length; i++) if (bytes[at + i] !== word[i]) return false;
    return true;
  }

  /** False for null. */
  private word(place: Place, row: number): boolean {
    for (const { bytes, value } of WORDS) {
      if (!this.matches(bytes)) continue;
      this.at += bytes.length;
      if (value === null) return false;
      place.seen |= typeof value === 'boolean' ? Seen.Boolean : Seen.Fraction;
      if (typeof value === 'boolean') place.builder?.setBoolean(row, value);
      else place.builder?.setDouble(row, value);
      return true;
    }
    throw this.unexpected('a value');
  }

  private skipString(): void {
    const { bytes } = this;
    let at = this.at + 1;
    this.hasEscapes = false;
    for (let byte; (byte = bytes[at]!) !== Byte.Quote; at++) {
      if (byte >= Byte.Space && byte !== Byte.Backslash) continue;
      this.at = at;
      if (byte !== Byte.Backslash) throw this.unexpected('a closing quote');
      this.hasEscapes = true;
      const mark = String.fromCharCode(bytes[++at]!);
      const isKnown =
        mark === 'u'
          ? /^[\da-f]{4}$/i.test(this.buffer.toString('latin1', at + 1, at + 5))
          : '"\\/bfnrt'.includes(mark);
      if (!isKnown) throw new Malformed('has a backslash that starts no escape');
    }
    this.at = at + 1;
  }

  /** `from` and `to` take in the quotes. */
  private stringAt(from: number, to: number, hasEscapes: boolean): string {
    if (!hasEscapes) return this.buffer.toString('utf8', from + 1, to - 1);
    return JSON.parse(this.buffer.toString('utf8', from, to)) as string;
  }

  private putString(builder: Builder, row: number, from: number, to: number, hasEscapes: boolean) {
    if (!hasEscapes) return builder.setText(row, this.bytes, from + 1, to - 1);
    const text = new Uint8Array(Buffer.from(this.stringAt(from, to, true)));
    builder.setText(row, text, 0, text.length);
  }

  private number(place: Place, row: number): void {
    const { bytes } = this;
    const start = this.at;
    const sign = bytes[start] === Byte.Minus ? -1 : 1;
    const first = sign < 0 ? start + 1 : start;
    let at = first;
    let digits = 0;
    let places = 0;
    for (; isDigit(bytes[at]!); at++) digits = digits * 10 + (bytes[at]! - Byte.Zero);
    const whole = at - first;
    if (whole > 1 && bytes[first] === Byte.Zero)
      throw new Malformed('has a number with a leading zero');
    if (bytes[at] === Byte.Point) {
      for (at++; isDigit(bytes[at]!); at++, places++)
        digits = digits * 10 + (bytes[at]! - Byte.Zero);
      this.at = at;
      if (places === 0) throw this.unexpected('a digit');
    }
    const hasExponent = (bytes[at]! | 32) === Byte.LowerE;
    if (hasExponent) {
      this.at = at += bytes[at + 1] === Byte.Plus || bytes[at + 1] === Byte.Minus ? 2 : 1;
      if (!isDigit(bytes[at]!)) throw this.unexpected('a digit');
      while (isDigit(bytes[at]!)) at++;
    }
    this.at = at;
    const isShort = !hasExponent && whole + places <= EXACT_DIGITS;
    if (places > 0 || hasExponent) {
      place.seen |= Seen.Fraction;
      place.builder?.setDouble(
        row,
        isShort
          ? (sign * digits) / POWERS[places]!
          : Number(this.buffer.toString('latin1', start, at)),
      );
    } else if (isShort) {
      place.seen |= Seen.Integer;
      place.builder?.setInteger(row, sign * digits + 0);
    } else if (whole > 38) place.seen |= Seen.Wide | Seen.Fraction;
    else this.longInteger(place, row, BigInt(this.buffer.toString('latin1', start, at)));
  }

  private longInteger(place: Place, row: number, value: bigint): void {
    if (BigInt.asIntN(64, value) !== value) place.seen |= Seen.Wide;
    else place.seen |= BigInt(Number(value)) === value ? Seen.Integer : Seen.Long;
    place.builder?.setInteger(row, value);
  }

  /** Steps past a comma and gives true, or past the closing bracket. */
  private goesOn(close: number): boolean {
    const byte = this.peek();
    if (byte !== Byte.Comma && byte !== close)
      throw this.unexpected(`a comma or ${String.fromCharCode(close)}`);
    this.at++;
    return byte === Byte.Comma;
  }

  /** Steps past the opening bracket, and past the closing one too if nothing lies between. */
  private opens(close: number, depth: number): boolean {
    if (depth > DEEPEST_NESTING) throw new TooDeep();
    this.at++;
    if (this.peek() !== close) return true;
    this.at++;
    return false;
  }

  private array(place: Place, row: number, depth: number): void {
    place.seen |= Seen.Array;
    const list = place.builder?.isArray ? place.builder : undefined;
    list?.set(row);
    if (!this.opens(Byte.CloseArray, depth)) return;
    const item = place.items();
    do this.value(item, list ? list.addItem(row) : 0, depth);
    while (this.goesOn(Byte.CloseArray));
  }

  private colon(): void {
    if (this.peek() !== Byte.Colon) throw this.unexpected('a colon');
    this.at++;
  }

  private object(place: Place, row: number, depth: number): void {
    place.seen |= Seen.Object;
    const { builder } = place;
    if (builder && (builder.kind === 'struct' || builder.isMap)) builder.set(row);
    if (!this.opens(Byte.CloseObject, depth)) return;
    if (place.entry) return this.entries(place, place.entry, row, depth);
    const owner = ++this.objects;
    let previous: Place | undefined;
    do {
      if (this.peek() !== Byte.Quote) throw this.unexpected('a key in double quotes');
      // Keys mostly come in the order that they had in the last object.
      let field = previous ? previous.next : place.first;
      if (field && this.matches(field.spelling)) this.at += field.spelling.length;
      else {
        field = this.lookUp(place);
        if (previous) previous.next = field;
        else place.first = field;
      }
      if (field.owner === owner) field.builder?.clear(row);
      field.owner = owner;
      this.colon();
      this.value(field, row, depth);
      if (place.settle()) {
        if (this.goesOn(Byte.CloseObject)) this.entries(place, place.entry!, row, depth);
        return;
      }
      previous = field;
    } while (this.goesOn(Byte.CloseObject));
  }

  private lookUp(place: Place): Place {
    const start = this.at;
    this.skipString();
    const field = place.field(this.stringAt(start, this.at, this.hasEscapes));
    if (this.census.places > MOST_PLACES) throw new TooManyFields();
    if (field.spelling.length === 0) field.spelling = this.bytes.slice(start, this.at);
    return field;
  }

  private entries(place: Place, entry: Place, row: number, depth: number): void {
    const map = place.builder?.isMap ? place.builder : undefined;
    do {
      if (this.peek() !== Byte.Quote) throw this.unexpected('a key in double quotes');
      const start = this.at;
      this.skipString();
      const item = map ? map.addItem(row) : 0;
      if (map) {
        const pairs = map.parts[0]!;
        pairs.set(item);
        this.putString(pairs.parts[0]!, item, start, this.at, this.hasEscapes);
      }
      this.colon();
      this.value(entry, item, depth);
    } while (this.goesOn(Byte.CloseObject));
  }
}

// Plain records as bytes, on V8, whose own serialiser and JSON are several times slower on numbers.
//
//   [end of values: 4 bytes] [text is wide: 1] [values: a tag each, then what it needs] [all text, joined]
//
// A string is only its length among the values. An object is the number of its shape, and then its
// values; a shape's keys follow its first use.

const [NULL, UNDEFINED, FALSE, TRUE, INT, DOUBLE, TEXT, PAIR, ARRAY, DOUBLES, OBJECT] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
];
const HEAD_BYTES = 5;
const FIRST_BYTES = 2 ** 16;

class Encoder {
  private bytes = Buffer.allocUnsafeSlow(FIRST_BYTES);
  private view = new DataView(this.bytes.buffer);
  private at = HEAD_BYTES;
  private text = '';
  private shapes = new Map<string, number>();
  private latest = { keys: [] as string[], number: -1 };

  encode(records: unknown[]): Uint8Array {
    [this.at, this.text, this.latest] = [HEAD_BYTES, '', { keys: [], number: -1 }];
    this.shapes.clear();
    this.write(records);
    const { at, text } = this;
    const isWide = /[^\0-\xff]/.test(text);
    const encoded = Buffer.allocUnsafe(at + text.length * (isWide ? 2 : 1));
    this.view.setUint32(0, at, true);
    this.bytes[4] = +isWide;
    this.bytes.copy(encoded, 0, 0, at);
    encoded.write(text, at, isWide ? 'utf16le' : 'latin1');
    return encoded;
  }

  private room(bytes: number): void {
    if (this.at + bytes <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.at + bytes));
    this.bytes.copy(larger);
    this.view = new DataView((this.bytes = larger).buffer);
  }

  private tagged(tag: number, number: number): void {
    this.bytes[this.at] = tag;
    this.view.setInt32(this.at + 1, number, true);
    this.at += 5;
  }

  private write(value: unknown): void {
    this.room(9);
    if (typeof value === 'number') {
      if ((value | 0) === value && (value !== 0 || 1 / value > 0)) return this.tagged(INT, value);
      this.bytes[this.at] = DOUBLE;
      this.view.setFloat64(this.at + 1, value, true);
      this.at += 9;
    } else if (typeof value === 'string') {
      this.tagged(TEXT, value.length);
      this.text += value;
    } else if (Array.isArray(value)) this.writeArray(value);
    else if (typeof value === 'object' && value !== null) this.writeObject(value);
    else if (typeof value === 'boolean') this.bytes[this.at++] = value ? TRUE : FALSE;
    else this.bytes[this.at++] = value === null ? NULL : UNDEFINED;
  }

  private writeArray(items: unknown[]): void {
    const { length } = items;
    let numbers = 0;
    while (numbers < length && typeof items[numbers] === 'number') numbers++;
    if (numbers === length && length > 0 && !Number.isInteger(items[0])) {
      this.room(5 + 8 * length);
      this.tagged(DOUBLES, length);
      for (let i = 0; i < length; i++, this.at += 8)
        this.view.setFloat64(this.at, items[i] as number, true);
      return;
    }
    if (length === 2) this.bytes[this.at++] = PAIR;
    else this.tagged(ARRAY, length);
    for (let i = 0; i < length; i++) this.write(items[i]);
  }

  private writeObject(object: object): void {
    const keys = Object.keys(object);
    const known = this.shapes.size;
    const { latest } = this;
    if (
      latest.number < 0 ||
      keys.length !== latest.keys.length ||
      keys.some((key, i) => key !== latest.keys[i])
    ) {
      const name = JSON.stringify(keys);
      if (!this.shapes.has(name)) this.shapes.set(name, known);
      this.latest = { keys, number: this.shapes.get(name)! };
    }
    this.tagged(OBJECT, this.latest.number);
    if (this.shapes.size > known) this.write(keys);
    for (const key of keys) this.write((object as Record<string, unknown>)[key]);
  }
}

class Decoder {
  private readonly view: DataView;
  private readonly text: string;
  private readonly shapes: { keys: string[]; blank: Record<string, unknown> }[] = [];
  private at = HEAD_BYTES;
  private textAt = 0;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.view = new DataView(buffer, byteOffset, length);
    const end = this.view.getUint32(0, true);
    const encoding = this.view.getUint8(4) ? 'utf16le' : 'latin1';
    this.text = Buffer.from(buffer, byteOffset + end, length - end).toString(encoding);
  }

  read(): unknown {
    switch (this.view.getUint8(this.at++)) {
      case INT:
        return this.int();
      case DOUBLE:
        return this.view.getFloat64((this.at += 8) - 8, true);
      case TEXT:
        return this.text.slice(this.textAt, (this.textAt += this.int()));
      case PAIR:
        return [this.read(), this.read()];
      case ARRAY: {
        const items = new Array<unknown>(this.int());
        for (let i = 0; i < items.length; i++) items[i] = this.read();
        return items;
      }
      case DOUBLES: {
        // Made in a place of their own, these arrays hold their doubles unboxed.
        const items = new Array<number>(this.int());
        for (let i = 0; i < items.length; i++, this.at += 8)
          items[i] = this.view.getFloat64(this.at, true);
        return items;
      }
      case OBJECT:
        return this.readObject();
      case NULL:
        return null;
      case UNDEFINED:
        return undefined;
      default:
        return this.view.getUint8(this.at - 1) === TRUE;
    }
  }

  private int(): number {
    return this.view.getInt32((this.at += 4) - 4, true);
  }

  private readObject(): object {
    const number = this.int();
    if (number === this.shapes.length) {
      const keys = this.read() as string[];
      // A copy of this has every key as its own, even `__proto__`.
      const blank = Object.fromEntries(keys.map((key) => [key, null]));
      this.shapes.push({ keys: Object.keys(blank), blank });
    }
    const { keys, blank } = this.shapes[number]!;
    const object = { ...blank };
    for (const key of keys) object[key] = this.read();
    return object;
  }
}

let encoder: Encoder | undefined;

export const encodeRecords = (records: unknown[]) => (encoder ??= new Encoder()).encode(records);
export const decodeRecords = (bytes: Uint8Array) => new Decoder(bytes).read() as unknown[];

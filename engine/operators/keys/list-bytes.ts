import type { Column, ListColumn, TextColumn } from '../../columns/batch.ts';
import { sequence, withCapacity } from '../arrays.ts';

const NULL_ITEM = 0;
const ITEM = 1;
/** Added to what rounding a 64-bit integer to a double leaves over, which is within ±1024. */
const REMAINDER_BIAS = 0x8000;

const numberView = new DataView(new ArrayBuffer(10));
const numberBytes = new Uint8Array(numberView.buffer);

class ByteWriter {
  bytes = new Uint8Array(256);
  length = 0;

  byte(byte: number): void {
    if (this.length === this.bytes.length) this.bytes = withCapacity(this.bytes, this.length + 1);
    this.bytes[this.length++] = byte;
  }

  number(value: number, remainder: number): void {
    if (Number.isNaN(value)) numberView.setBigUint64(0, 0x7ff8n << 48n);
    else numberView.setFloat64(0, value + 0);
    const flip = value < 0 ? 0xff : 0;
    for (let i = 0; i < 8; i++) numberBytes[i]! ^= i === 0 ? flip | 0x80 : flip;
    numberView.setUint16(8, remainder + REMAINDER_BIAS);
    for (const byte of numberBytes) this.byte(byte);
  }

  item(items: Column, item: number): void {
    if (items.nulls?.[item]) return this.byte(NULL_ITEM);
    this.byte(ITEM);
    if (items.kind === 'double') this.number(items.values[item]!, 0);
    else if (items.kind === 'boolean') this.byte(items.values[item]!);
    else if (items.kind === 'long') {
      const rounded = Number(items.values[item]!);
      this.number(rounded, Number(items.values[item]! - BigInt(rounded)));
    } else if (items.kind === 'text') {
      // UTF-8 has no byte 0xff, so adding one to each byte frees 0 to end the string.
      const { bytes, offsets } = items.dictionary;
      const code = items.codes[item]!;
      for (let at = offsets[code]!; at < offsets[code + 1]!; at++) this.byte(bytes[at]! + 1);
      this.byte(0);
    }
  }
}

/** Each list as bytes that are equal, and ordered, as the lists are. They are not UTF-8. */
export function listBytes({ offsets: bounds, items, nulls }: ListColumn): TextColumn {
  const writer = new ByteWriter();
  const offsets = new Int32Array(bounds.length);
  for (let row = 0; row < bounds.length - 1; row++) {
    for (let item = bounds[row]!; item < bounds[row + 1]!; item++) writer.item(items, item);
    offsets[row + 1] = writer.length;
  }
  const dictionary = { bytes: writer.bytes, offsets };
  return { kind: 'text', codes: sequence(bounds.length - 1), dictionary, nulls };
}

// Any value as bytes that are equal, and ordered, as values are. They are not UTF-8.
//
//   value  = MISSING | PRESENT, then: a byte | an order key, big-endian and unsigned
//                                   | text + 1 for each byte, END | value..., END | value for each field
import { columnLength, isNumbers, type Column, type TextColumn } from '../../columns/batch.ts';
import { itemsOf } from '../../columns/select.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { rowNumbers, withCapacity } from '../arrays.ts';
import { orderKeysOf } from './order-keys.ts';

const END = 0;
const MISSING = 1;
const PRESENT = 2;

class ByteWriter {
  bytes = new Uint8Array(256);
  length = 0;

  byte(byte: number): void {
    if (this.length === this.bytes.length) this.bytes = withCapacity(this.bytes, this.length + 1);
    this.bytes[this.length++] = byte;
  }
}

type Write = (row: number) => void;

function contentWriter(column: Column, out: ByteWriter, scratch: Arena): Write {
  if (isNumbers(column)) {
    const { buffer, byteOffset, byteLength } = orderKeysOf(column, scratch);
    const keys = new Uint8Array(buffer, byteOffset, byteLength);
    return (row) => {
      out.byte(keys[row * 8 + 7]! ^ 0x80);
      for (let at = row * 8 + 6; at >= row * 8; at--) out.byte(keys[at]!);
    };
  }
  if (column.kind === 'boolean') return (row) => out.byte(column.values[row]!);
  if (column.kind === 'text') {
    const { bytes, offsets } = column.dictionary;
    return (row) => {
      const code = column.codes[row]!;
      // UTF-8 has no byte 0xff, so adding one to each byte frees 0 to end the string.
      for (let at = offsets[code]!; at < offsets[code + 1]!; at++) out.byte(bytes[at]! + 1);
      out.byte(END);
    };
  }
  if (column.kind === 'list') {
    const { offsets } = column;
    const writeItem = valueWriter(itemsOf(column), out, scratch);
    return (row) => {
      for (let item = offsets[row]!; item < offsets[row + 1]!; item++)
        writeItem(item - offsets[0]!);
      out.byte(END);
    };
  }
  const fields = column.fields.map((field) => valueWriter(field, out, scratch));
  return (row) => fields.forEach((write) => write(row));
}

function valueWriter(column: Column, out: ByteWriter, scratch: Arena): Write {
  const writeContent = contentWriter(column, out, scratch);
  return (row) => {
    const isMissing = column.nulls?.[row];
    out.byte(isMissing ? MISSING : PRESENT);
    if (!isMissing) writeContent(row);
  };
}

/** A column of text, with an entry of such bytes for each row. */
export function sortableBytes(column: Column): TextColumn {
  const out = new ByteWriter();
  const rows = columnLength(column);
  const offsets = new Int32Array(rows + 1);
  withScratch((scratch) => {
    const write = valueWriter(column, out, scratch);
    for (let row = 0; row < rows; row++) {
      write(row);
      offsets[row + 1] = out.length;
    }
  });
  const dictionary = { bytes: out.bytes.subarray(0, out.length), offsets };
  return { kind: 'text', codes: rowNumbers(rows), dictionary, nulls: column.nulls };
}

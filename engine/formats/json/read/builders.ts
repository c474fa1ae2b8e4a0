// Columns as the parser fills them. A row is missing until it is set, so absent keys cost nothing.
import type { Column, Integer, Value } from '../../../columns/batch.ts';
import { storageOf, type StorageKind } from '../../../columns/storage.ts';
import { columnOf } from '../../../columns/values.ts';
import { isArray, isMap, itemType, partsOf, type SqlType } from '../../../model/sql-type.ts';

const NO_BYTES = new Uint8Array(0);
const NO_INTS = new Int32Array(0);
const NO_DOUBLES = new Float64Array(0);

function grown<T extends Uint8Array | Int32Array | Float64Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

/** One class for every storage, which keeps the parser's calls monomorphic. */
export class Builder {
  readonly kind: StorageKind;
  readonly isArray: boolean;
  readonly isMap: boolean;
  /** A struct's fields, or a list's items. */
  readonly parts: Builder[];
  private present = NO_BYTES;
  /** Booleans, codes of text and lengths of lists take one each; 64-bit integers take two. */
  private ints = NO_INTS;
  private doubles = NO_DOUBLES;
  private wide: Value[] = [];
  private bytes = NO_BYTES;
  /** Entry 0 is the empty text of missing rows. */
  private offsets = NO_INTS;
  /** Entries of text, or items of lists. */
  private count = 0;

  constructor(readonly type: SqlType) {
    this.kind = storageOf(type);
    this.isArray = isArray(type);
    this.isMap = isMap(type);
    const parts = this.kind === 'list' ? [itemType(type)] : partsOf(type);
    this.parts = parts.map((part) => new Builder(part));
  }

  /** Makes a row present. For a struct or a list, that is all there is to set. */
  set(row: number): void {
    if (row >= this.present.length) this.reserve(row * 2 + 16);
    this.present[row] = 1;
  }

  setBoolean(row: number, value: boolean): void {
    if (this.kind !== 'boolean') return;
    this.set(row);
    this.ints[row] = +value;
  }

  setDouble(row: number, value: number): void {
    if (this.kind !== 'double') return;
    this.set(row);
    this.doubles[row] = value;
  }

  setInteger(row: number, value: Integer): void {
    if (this.kind === 'long') {
      this.set(row);
      const isSmall = typeof value === 'number';
      this.ints[row * 2] = isSmall ? value : Number(BigInt.asIntN(32, value));
      this.ints[row * 2 + 1] = isSmall ? Math.floor(value / 2 ** 32) : Number(value >> 32n);
    } else if (this.kind === 'int128') {
      this.set(row);
      this.wide[row] = value;
    } else this.setDouble(row, Number(value));
  }

  setText(row: number, source: Uint8Array, from: number, to: number): void {
    if (this.kind !== 'text') return;
    this.set(row);
    const code = ++this.count;
    if (code + 1 >= this.offsets.length) this.offsets = grown(this.offsets, code * 2 + 16);
    let at = this.offsets[code]!;
    const end = at + to - from;
    if (end > this.bytes.length) this.bytes = grown(this.bytes, end * 2 + 64);
    const { bytes } = this;
    if (to - from > 64) bytes.set(source.subarray(from, to), at);
    else while (from < to) bytes[at++] = source[from++]!;
    this.offsets[code + 1] = end;
    this.ints[row] = code;
  }

  /** Gives the row that the list's next item has among all items. */
  addItem(row: number): number {
    this.ints[row]!++;
    return this.count++;
  }

  /** Takes back the latest row, for a key that comes twice. */
  clear(row: number): void {
    if (!this.present[row]) return;
    this.present[row] = 0;
    if (this.kind !== 'list') for (const part of this.parts) part.clear(row);
    else for (; this.ints[row]! > 0; this.ints[row]!--) this.parts[0]!.clear(--this.count);
  }

  /** Gives the rows so far, and starts again. */
  finish(length: number): Column {
    if (length > this.present.length) this.reserve(length);
    const missing = this.present.subarray(0, length);
    const hasMissing = missing.includes(0);
    if (hasMissing) for (let row = 0; row < length; row++) missing[row]! ^= 1;
    const column = this.column(length, hasMissing ? missing : null);
    [this.present, this.ints, this.doubles] = [NO_BYTES, NO_INTS, NO_DOUBLES];
    [this.wide, this.bytes, this.offsets, this.count] = [[], NO_BYTES, NO_INTS, 0];
    return column;
  }

  private reserve(rows: number): void {
    const { kind } = this;
    this.present = grown(this.present, rows);
    if (kind === 'double') this.doubles = grown(this.doubles, rows);
    else if (kind !== 'struct') this.ints = grown(this.ints, kind === 'long' ? rows * 2 : rows);
  }

  private column(length: number, nulls: Uint8Array | null): Column {
    const { kind, ints, count } = this;
    switch (kind) {
      case 'boolean':
        return { kind, values: new Uint8Array(ints.subarray(0, length)), nulls };
      case 'long':
        return { kind, values: new BigInt64Array(ints.buffer, 0, length), nulls };
      case 'double':
        return { kind, values: this.doubles.subarray(0, length), nulls };
      case 'text': {
        const offsets = count > 0 ? this.offsets.subarray(0, count + 2) : new Int32Array(2);
        const dictionary = { bytes: this.bytes.subarray(0, offsets[count + 1]), offsets };
        return { kind, codes: ints.subarray(0, length), dictionary, nulls };
      }
      case 'struct':
        return { kind, length, fields: this.parts.map((part) => part.finish(length)), nulls };
      case 'list': {
        const offsets = new Int32Array(length + 1);
        for (let row = 0; row < length; row++) offsets[row + 1] = offsets[row]! + ints[row]!;
        return { kind, offsets, items: this.parts[0]!.finish(count), nulls };
      }
      default: {
        const values = Array.from({ length }, (_, row) => (nulls?.[row] ? null : this.wide[row]!));
        return columnOf(this.type, values);
      }
    }
  }
}

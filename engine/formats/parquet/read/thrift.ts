// Thrift's compact protocol, in which footers and page headers are written. No size that it states
// is believed beyond the bytes that are there.
import { bufferOf, check, Damage, type ByteReader } from './bytes.ts';

type Item = boolean | number | Uint8Array | Item[] | Struct;

const DEEPEST = 16;
const MOST_FIELDS = 64;

/** Fields by their numbers in parquet.thrift. One of the wrong type counts as absent. */
export class Struct {
  constructor(private readonly items: (Item | undefined)[] = []) {}

  /** Which member of a union is set. */
  get member(): number {
    return this.items.findIndex((item) => item !== undefined);
  }

  number(id: number): number | undefined {
    const item = this.items[id];
    return typeof item === 'number' ? item : undefined;
  }

  /** A size or a position that has to be there. */
  count(id: number): number {
    const count = this.number(id) ?? -1;
    check(Number.isSafeInteger(count) && count >= 0, 'a size is missing or absurd');
    return count;
  }

  flag(id: number): boolean | undefined {
    const item = this.items[id];
    return typeof item === 'boolean' ? item : undefined;
  }

  bytes(id: number): Uint8Array | undefined {
    const item = this.items[id];
    return item instanceof Uint8Array ? item : undefined;
  }

  text(id: number): string | undefined {
    const bytes = this.bytes(id);
    return bytes && bufferOf(bytes).toString();
  }

  struct(id: number): Struct {
    const item = this.items[id];
    return item instanceof Struct ? item : new Struct();
  }

  structs(id: number): Struct[] {
    const item = this.items[id];
    return Array.isArray(item) ? item.filter((one) => one instanceof Struct) : [];
  }
}

function readItem(reader: ByteReader, type: number, depth: number): Item {
  check(depth <= DEEPEST, 'its metadata nests too deep');
  switch (type) {
    case 1:
    case 2:
      return reader.byte() === 1;
    case 3:
      return (reader.byte() << 24) >> 24;
    case 4:
    case 5:
    case 6:
      return reader.zigzag();
    case 7:
      return bufferOf(reader.take(8)).readDoubleLE();
    case 8:
      return reader.take(reader.varint());
    case 9:
    case 10: {
      const head = reader.byte();
      const length = head >> 4 === 15 ? reader.varint() : head >> 4;
      reader.need(length);
      const items: Item[] = [];
      while (items.length < length) {
        const start = reader.at;
        items.push(readItem(reader, head & 15, depth + 1));
        // Each would cost far more memory than its one byte.
        check((head & 15) < 9 || length < 2 ** 16 || reader.at > start + 1, 'a list is absurd');
      }
      return items;
    }
    case 12:
      return readStruct(reader, depth + 1);
    default:
      throw new Damage('its metadata cannot be decoded');
  }
}

export function readStruct(reader: ByteReader, depth = 0): Struct {
  const items: Item[] = [];
  for (let id = 0, head; (head = reader.byte()) & 15;) {
    id = head >> 4 ? id + (head >> 4) : reader.zigzag();
    const type = head & 15;
    const item = type <= 2 ? type === 1 : readItem(reader, type, depth);
    if (id >= 0 && id < MOST_FIELDS) items[id] = item;
  }
  return new Struct(items);
}

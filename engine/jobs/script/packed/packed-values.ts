// Emitted values as integers. Copies that waited as objects would each be moved twice by the
// collector; these become objects again only for the moment in which they are combined.
import {
  CONTAINER_BYTES,
  DEEPEST,
  JsonCopier,
  TEXT_BYTES,
  VALUE_BYTES,
} from '../harness/json-values.ts';
import type { Json } from '../harness/protocol.ts';
import { blankArray } from '../harness/blank-array.ts';
import { IntList } from './int-list.ts';
import { Shapes } from './shapes.ts';

// A value is one word. Its low bits say what the rest of it is:
const KIND_BITS = 3;
/** the number itself; */
const SMALL_INTEGER = 0;
/** the position in `words` of the number's two halves; */
const DOUBLE = 1;
/** the position in `words` of the length, which the items follow; */
const ARRAY = 2;
/** the position in `words` of the shape, which the members follow; */
const OBJECT = 3;
/** a position in `kept`, which holds text and whatever is not packed. */
const KEPT = 4;

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** Takes and refuses the same values as a `JsonCopier`, to which it leaves all that are unusual. */
export class PackedValues extends JsonCopier {
  /** Kept only so that the compiler cannot leave out the reads of `touch`. */
  touched = 0;
  readonly words = new IntList();
  private readonly shapes = new Shapes();
  private kept = blankArray<Json>(0);

  constructor() {
    super('A value');
  }

  clear(): void {
    this.bytes = this.words.length = 0;
    this.kept = blankArray(0);
  }

  pack(value: unknown, depth: number): number {
    if (typeof value === 'number') {
      const word = value << KIND_BITS;
      if (word >> KIND_BITS !== value) return this.packDouble(value, depth);
      this.bytes += VALUE_BYTES;
      return word | SMALL_INTEGER;
    }
    if (typeof value === 'string') {
      this.bytes += VALUE_BYTES + TEXT_BYTES + value.length;
      return this.keep(value);
    }
    if (typeof value !== 'object' || value === null || depth > DEEPEST) {
      return this.keep(this.copy(value, depth));
    }
    if (Array.isArray(value)) return this.packArray(value, depth);
    return this.packObject(value as Record<string, unknown>, depth);
  }

  unpack(word: number): Json {
    const at = word >> KIND_BITS;
    switch (word & ((1 << KIND_BITS) - 1)) {
      case SMALL_INTEGER:
        return at;
      case KEPT:
        return this.kept[at]!;
      case DOUBLE:
        halves[0] = this.words.items[at]!;
        halves[1] = this.words.items[at + 1]!;
        return double[0]!;
      case ARRAY:
        return this.unpackAll(this.words.items, at + 1, this.words.items[at]!);
      default:
        return this.shapes.all[this.words.items[at]!]!.unpack(this, at + 1);
    }
  }

  unpackAll(words: Int32Array, start: number, count: number): Json[] {
    if (count === 1) {
      const only: Json[] = [null];
      only[0] = this.unpack(words[start]!);
      return only;
    }
    const values = blankArray<Json>(count);
    for (let i = 0; i < count; i++) values[i] = this.unpack(words[start + i]!);
    return values;
  }

  /** Reads where these values start, in a loop so short that its cache misses overlap. */
  touch(words: Int32Array, start: number, end: number): void {
    const { items, length } = this.words;
    let bits = 0;
    for (let i = start; i < end; i++) {
      const at = words[i]! >>> KIND_BITS;
      if (at < length) bits ^= items[at]!;
    }
    this.touched = bits & 1;
  }

  /** Packs an item or a member into its place. */
  packAt(at: number, value: unknown, depth: number): void {
    const word = this.pack(value ?? null, depth);
    this.words.items[at] = word;
  }

  private keep(value: Json): number {
    return ((this.kept.push(value) - 1) << KIND_BITS) | KEPT;
  }

  private packDouble(value: number, depth: number): number {
    if (value - value !== 0) return this.keep(this.copy(value, depth));
    this.bytes += VALUE_BYTES;
    const at = this.words.extend(2);
    double[0] = value;
    this.words.items[at] = halves[0]!;
    this.words.items[at + 1] = halves[1]!;
    return (at << KIND_BITS) | DOUBLE;
  }

  private packArray(items: unknown[], depth: number): number {
    const { length } = items;
    const at = this.open(length, length);
    for (let i = 0; i < length; i++) this.packAt(at + 1 + i, items[i], depth + 1);
    return (at << KIND_BITS) | ARRAY;
  }

  private packObject(object: Record<string, unknown>, depth: number): number {
    const isPlain = typeof object.toJSON !== 'function' && !(Symbol.toStringTag in object);
    const shape = isPlain ? this.shapes.of(object) : undefined;
    if (!shape) return this.keep(this.copy(object, depth));
    const at = this.open(shape.number, shape.names.length);
    shape.pack(this, at + 1, object, depth + 1);
    return (at << KIND_BITS) | OBJECT;
  }

  /** Makes room for an array or an object. */
  private open(head: number, size: number): number {
    this.bytes += VALUE_BYTES + CONTAINER_BYTES;
    const at = this.words.extend(1 + size);
    this.words.items[at] = head;
    return at;
  }
}

// Records on their way out of the library, and back.
import type { CodeDialect } from './code.ts';
import { decodeGraph, encodeGraph, isMatch } from './graph.ts';
import { ProgramError, shown, type Piece } from './link.ts';

export type Batch = unknown[];
export type Batches = Iterable<Batch>;
export type Pair = [unknown, unknown];

/** Small enough that a batch's records die young. */
export const BATCH_RECORDS = 256;
/** Deeper values, and so cycles, go as graphs. */
const DEEPEST = 32;

const { getPrototypeOf, values: valuesOf, prototype: OBJECT } = Object;
const ARRAY = Array.prototype;

/** Whether all items are primitives, or arrays and plain objects of such: what a link carries as it is. */
function arePlain(items: unknown[], depth: number): boolean {
  for (let i = 0, count = items.length; i < count; i++) {
    const item = items[i];
    const type = typeof item;
    if (type === 'number' || type === 'string') continue;
    if (type !== 'object') {
      if (type === 'boolean' || type === 'undefined') continue;
      return false;
    }
    if (item === null) continue;
    if (item instanceof Array && item.length === 2 && typeof item[1] === 'number') {
      // Most records are such pairs, and a call is dear in the sandbox.
      const isPair = item.constructor === Array;
      if (isPair && (typeof item[0] === 'number' || typeof item[0] === 'string')) continue;
    }
    const prototype: unknown = getPrototypeOf(item);
    const inner = prototype === ARRAY ? item : prototype === OBJECT && valuesOf(item as object);
    if (inner === item && isMatch(item as unknown[])) return false;
    if (!inner || depth === DEEPEST || !arePlain(inner as unknown[], depth + 1)) return false;
  }
  return true;
}

export class Packer {
  constructor(private readonly dialect: CodeDialect) {}

  /** `what` starts the message if it cannot travel. */
  graph(value: unknown, what: string): string {
    return this.dialect.encoding(what, () => encodeGraph(value, this.dialect));
  }

  pack(records: Batch, what = 'A record is or holds'): Piece {
    return arePlain(records, 0) ? records : this.graph(records, what);
  }

  unpack<T = Batch>(piece: Piece): T {
    return (typeof piece === 'string' ? decodeGraph(piece, this.dialect) : piece) as T;
  }

  /** A copy of a function, with its variables as they are now. */
  snapshot<T>(f: T): T {
    return this.unpack<T>(this.graph(f, 'The method was given'));
  }

  /** Makes copies of a value, such as the zero that each key starts from. */
  copier<T>(value: T): () => T {
    if (typeof value !== 'object' || value === null) return () => value;
    if (Array.isArray(value) && arePlain(value, DEEPEST)) return () => value.slice() as T;
    if (getPrototypeOf(value) === OBJECT && arePlain(valuesOf(value), DEEPEST))
      return () => ({ ...value });
    const text = this.graph(value, 'The zero value is or holds');
    return () => this.unpack<T>(text);
  }
}

export function notAPair(record: unknown): never {
  throw new ProgramError(
    `Each record has to be a pair, [key, value], but one is ${shown(record)}.`,
  );
}

export function pairOf(record: unknown): Pair {
  return Array.isArray(record) && record.length === 2 ? (record as Pair) : notAPair(record);
}

export function* batched(records: Iterable<unknown>, size = BATCH_RECORDS): Generator<Batch> {
  let batch: Batch = [];
  for (const record of records) {
    if (batch.push(record) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

export function* unbatched(batches: Batches): Generator<unknown, void> {
  for (const batch of batches) yield* batch;
}

const OF_ARRAYS = 'length map filter flatMap forEach reduce sort slice join'.split(' ');

function notAnArray(): never {
  throw new ProgramError(
    'A partition is an iterator. Loop over it with `for...of`, or make an array with `[...records]`.',
  );
}

/** A partition as a program's function gets it. */
export function partitionOf(batches: Batches): Iterable<unknown> {
  const records = unbatched(batches);
  for (const name of OF_ARRAYS)
    if (!(name in records)) Object.defineProperty(records, name, { get: notAnArray });
  return records;
}

export function gathered(batches: Batches): Batch {
  const all: Batch = [];
  for (const batch of batches) for (let i = 0; i < batch.length; i++) all.push(batch[i]);
  return all;
}

const SAMPLED_ITEMS = 6;

/** About the memory that a value takes. Of a collection only the first items are looked at. */
export function sizeOf(value: unknown, depth = 0): number {
  if (typeof value === 'string') return 32 + value.length;
  if (typeof value !== 'object' || value === null || depth > 5)
    return Number.isInteger(value) ? 8 : 16;
  if (ArrayBuffer.isView(value)) return 96 + value.byteLength;
  const isCollection = value instanceof Map || value instanceof Set;
  const items = isCollection || Array.isArray(value) ? value : valuesOf(value);
  let [sampled, bytes] = [0, 0];
  for (const item of items as Iterable<unknown>) {
    bytes += sizeOf(item, depth + 1);
    if (++sampled === SAMPLED_ITEMS) break;
  }
  const count = isCollection ? 2 * value.size : (items as unknown[]).length;
  return 64 + (sampled && (bytes / sampled) * count);
}

// A combined value for each key, within a task's memory.
import { KeyTable } from './key-table.ts';
import { pairCheck, pour } from './pipe.ts';
import { BATCH_RECORDS, sizeOf, type Batch, type Batches, type Pair } from './records.ts';
import type { Scope } from './scope.ts';

export type Fold = (combined: never, value: never) => unknown;

/** How the values of one input go into a key's combined value. */
export interface Adder {
  /** Unstated, the first value is the combined one. */
  create?: (value: never) => unknown;
  add: Fold;
}

export const GROUPING: Adder = {
  create: (value) => [value],
  add: (group: Batch, value) => (group.push(value), group),
};

export function appended(earlier: Batch, later: Batch): Batch {
  for (const item of later) earlier.push(item);
  return earlier;
}

/** The array for whole keys takes a quarter of a table's memory at most. */
const BYTES_PER_DIRECT = 16;
const MOST_DIRECT = 2 ** 22;
const SAMPLED_ENTRIES = 24;
const CHECK_RECORDS = 16_384;
/** Half of what a Map can hold. */
const MOST_KEYS = 2 ** 23;

const START =
  'var added = 0, held = keys.keys.length, { direct, primitives } = keys, size = direct.length, { numbers } = table;';
const numberBy = (otherwise: string) => `${pairCheck('record')}
  var key = record[0];
  var number = size && typeof key === 'number' && key < size ? direct[key] - 1 : ${otherwise};
  if (!(number >= 0)) { number = keys.numberOf(key); size = (direct = keys.direct).length; }`;
const PAUSE = 'if (++added === every) { yield added; added = 0; held = keys.keys.length; }';

/** Both put a record into the table. */
const INTERPRETED = `${numberBy('primitives.get(key)')}
  if (number < held) values[number] = add(values[number], record[1]);
  else values[held++] = create ? create(record[1]) : record[1];
  ${PAUSE}`;
const COMPILED = `${numberBy('-1')}
  var value;
  if (number < held) value = add(numbers ? numbers[number] : values[number], record[1]);
  else { held++; value = create ? create(record[1]) : record[1]; }
  if (!numbers) values[number] = value;
  else if (typeof value === 'number' && number < numbers.length) numbers[number] = value;
  else numbers = table.widen(number, value);
  ${PAUSE}`;

export class Table {
  readonly keys: KeyTable;
  /**
   * On V8 the values are here for as long as all are numbers. In `values` each new sum would be an
   * object: one more miss of the cache to read it, and work for the collector.
   */
  numbers: Float64Array | undefined;
  private readonly values: unknown[] = [];

  constructor(private readonly scope: Scope) {
    const mostDirect = Math.min(MOST_DIRECT, Math.floor(scope.memoryBytes / BYTES_PER_DIRECT));
    this.keys = new KeyTable(mostDirect, !scope.isInterpreted);
    if (!scope.isInterpreted) this.numbers = new Float64Array(BATCH_RECORDS);
  }

  get size(): number {
    return this.keys.keys.length;
  }

  valueAt(number: number): unknown {
    return this.numbers ? this.numbers[number] : this.values[number];
  }

  /** Pauses now and then, with the number of records since the last pause. The table may then be drained. */
  fill(input: Batches, { create, add }: Adder): Generator<number, void> {
    const { keys, values, scope } = this;
    const every = Math.min(CHECK_RECORDS, Math.ceil(scope.memoryBytes / 1024));
    return pour(input, scope, {
      start: START,
      each: scope.isInterpreted ? INTERPRETED : COMPILED,
      end: 'yield added;',
      values: { table: this, keys, values, create, add, every },
    });
  }

  /** Stores a value for which `numbers` has no room, or which is no number. Gives `numbers` as it then is. */
  widen(number: number, value: unknown): Float64Array | undefined {
    const numbers = this.numbers!;
    if (typeof value === 'number') {
      this.numbers = new Float64Array(2 * numbers.length);
      this.numbers.set(numbers);
      this.numbers[number] = value;
    } else {
      for (let i = 0; i < this.size; i++) this.values[i] = i === number ? value : numbers[i];
      this.numbers = undefined;
    }
    return this.numbers;
  }

  isOver(): boolean {
    const { keys, size } = this;
    const step = Math.ceil(size / SAMPLED_ENTRIES);
    let { bytes } = keys;
    for (let i = 0; i < size; i += step)
      bytes += Math.min(step, size - i) * (sizeOf(keys.keys[i]) + sizeOf(this.valueAt(i)));
    return bytes > this.scope.memoryBytes || size > MOST_KEYS;
  }

  *drain(): Generator<Pair[], void> {
    const { size } = this;
    for (let start = 0; start < size; start += BATCH_RECORDS)
      yield this.pairs(start, Math.min(size, start + BATCH_RECORDS));
    this.clear();
  }

  clear(): void {
    this.keys.clear();
    this.values.length = 0;
  }

  private pairs(start: number, end: number): Pair[] {
    const { numbers, values } = this;
    const { keys } = this.keys;
    const pairs: Pair[] = [];
    if (numbers) for (let i = start; i < end; i++) pairs.push([keys[i], numbers[i]]);
    else for (let i = start; i < end; i++) pairs.push([keys[i], values[i]]);
    return pairs;
  }
}

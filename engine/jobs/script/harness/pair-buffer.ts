import { blankArray } from './blank-array.ts';
import { JsonCopier } from './json-values.ts';
import type { Json } from './protocol.ts';

/** Roughly what a key costs beside its text. */
export const KEY_BYTES = 128;

export interface GroupSink {
  handOn(key: Json, values: Json[]): void;
}

/** Emitted pairs, gathered by key. */
export interface PairBuffer {
  /** Roughly what the pairs take. */
  readonly bytes: number;
  /**
   * Copies the value, or refuses it; the key is a copy already. True if the buffer is now full.
   * That decides what gets combined, so every kind of buffer is full after the same pair.
   */
  add(key: Json, value: unknown): boolean;
  /** Hands on each key with its values, both in the order they came. Ends the buffer. */
  drain(sink: GroupSink): void;
}

/** Numbers distinct keys from 0, in the order they first come. */
export class KeyNumbers {
  bytes = 0;
  readonly keys = blankArray<Json>(0);
  /** Text and number keys as they are, which spares most pairs their JSON; the rest by their JSON. */
  private readonly plainKeys = new Map<string | number, number>();
  private readonly otherKeys = new Map<string | number, number>();

  numberOf(key: Json): number {
    const isPlain = typeof key === 'string' || typeof key === 'number';
    const known = isPlain ? this.plainKeys : this.otherKeys;
    const name = isPlain ? key : JSON.stringify(key);
    let number = known.get(name);
    if (number === undefined) {
      known.set(name, (number = this.keys.push(key) - 1));
      this.bytes += KEY_BYTES + (typeof name === 'string' ? name.length : 0);
    }
    return number;
  }

  clear(): void {
    this.bytes = this.keys.length = 0;
    this.plainKeys.clear();
    this.otherKeys.clear();
  }
}

/**
 * Values go into one array in the order they come and are only grouped at the end, by a counting
 * sort, which spares each key a growing array of its own.
 */
export class PlainPairs implements PairBuffer {
  private readonly numbers = new KeyNumbers();
  private readonly copier = new JsonCopier('A value');
  private readonly groups: number[] = [];
  private readonly values: Json[] = [];

  constructor(private readonly mostBytes: number) {}

  get bytes(): number {
    return this.numbers.bytes + this.copier.bytes;
  }

  add(key: Json, value: unknown): boolean {
    const { numbers, copier } = this;
    this.values.push(copier.copy(value));
    this.groups.push(numbers.numberOf(key));
    return this.bytes > this.mostBytes;
  }

  drain(sink: GroupSink): void {
    const { groups, values } = this;
    const { keys } = this.numbers;
    const starts = new Int32Array(keys.length + 1).fill(values.length, keys.length);
    for (let i = 0; i < groups.length; i++) starts[groups[i]!]!++;
    for (let group = 1; group < keys.length; group++) starts[group]! += starts[group - 1]!;
    const grouped = values.slice();
    for (let i = groups.length - 1; i >= 0; i--) grouped[--starts[groups[i]!]!] = values[i]!;
    keys.forEach((key, group) => sink.handOn(key, grouped.slice(starts[group], starts[group + 1])));
  }
}

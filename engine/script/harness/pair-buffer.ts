import type { Json } from './protocol.ts';

/** Roughly what a key costs beside its text. */
const KEY_BYTES = 128;

/**
 * Emitted pairs, gathered by key. Values go into one array in the order they come and are only
 * grouped at the end, which spares each key a growing array of its own.
 */
export class PairBuffer {
  keyBytes = 0;
  /** Text and number keys as they are, which spares most pairs their JSON; the rest by their JSON. */
  private readonly plainKeys = new Map<string | number, number>();
  private readonly otherKeys = new Map<string | number, number>();
  private readonly keys: Json[] = [];
  private readonly groups: number[] = [];
  private readonly values: Json[] = [];

  add(key: Json, value: Json): void {
    const isPlain = typeof key === 'string' || typeof key === 'number';
    const known = isPlain ? this.plainKeys : this.otherKeys;
    const name = isPlain ? key : JSON.stringify(key);
    let group = known.get(name);
    if (group === undefined) {
      known.set(name, (group = this.keys.push(key) - 1));
      this.keyBytes += KEY_BYTES + (typeof name === 'string' ? name.length : 0);
    }
    this.groups.push(group);
    this.values.push(value);
  }

  /** Each key with its values in the order they came, by a counting sort. */
  forEach(visit: (key: Json, values: Json[]) => void): void {
    const { keys, groups, values } = this;
    const starts = new Int32Array(keys.length + 1).fill(values.length, keys.length);
    for (let i = 0; i < groups.length; i++) starts[groups[i]!]!++;
    for (let group = 1; group < keys.length; group++) starts[group]! += starts[group - 1]!;
    const grouped = values.slice();
    for (let i = groups.length - 1; i >= 0; i--) grouped[--starts[groups[i]!]!] = values[i]!;
    keys.forEach((key, group) => visit(key, grouped.slice(starts[group], starts[group + 1])));
  }
}

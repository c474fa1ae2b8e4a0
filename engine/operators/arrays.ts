type Growable = Int32Array | Float64Array | Uint8Array;

/** `array` if it holds `length` elements, or else a zero-padded copy at least twice as long. */
export function withCapacity<Values extends Growable>(array: Values, length: number): Values {
  if (length <= array.length) return array;
  const type = array.constructor as new (length: number) => Values;
  const larger = new type(Math.max(length, array.length * 2));
  larger.set(array);
  return larger;
}

/** Working space that is kept between uses, because fresh memory costs page faults. */
export class ScratchInts {
  private array = new Int32Array(0);

  /** `length` integers of any value, valid until the next call. */
  take(length: number): Int32Array {
    if (this.array.length < length) {
      this.array = new Int32Array(Math.max(length, Math.ceil(this.array.length * 1.5)));
    }
    return this.array.subarray(0, length);
  }
}

/** 0, 1, 2... */
export function sequence(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let i = 0; i < length; i++) numbers[i] = i;
  return numbers;
}

/** The positions at which `flags` holds `flag`. */
export function positionsOf(flags: Uint8Array, flag: number): Int32Array {
  const positions = new Int32Array(flags.length);
  let count = 0;
  for (let i = 0; i < flags.length; i++) {
    positions[count] = i;
    count += +(flags[i] === flag);
  }
  return positions.subarray(0, count);
}

/** Where each of `count` groups starts once rows are ordered by group, then where the last ends. */
export function groupStarts(groups: Int32Array, count: number): Int32Array {
  const starts = new Int32Array(count + 1);
  for (let row = 0; row < groups.length; row++) starts[groups[row]! + 1]!++;
  for (let group = 0; group < count; group++) starts[group + 1]! += starts[group]!;
  return starts;
}

/** Rows ordered by group, and within a group as they came: a counting sort. */
export function rowsByGroup(groups: Int32Array, starts: Int32Array): Int32Array {
  const next = starts.slice();
  const rows = new Int32Array(groups.length);
  for (let row = 0; row < groups.length; row++) rows[next[groups[row]!]!++] = row;
  return rows;
}

/** Every `stride`th number from `offset` on, `count` in all. */
export function strided(values: Float64Array, offset: number, stride: number, count: number) {
  const picked = new Float64Array(count);
  for (let i = 0; i < count; i++) picked[i] = values[i * stride + offset]!;
  return picked;
}

/** The 32-bit halves of 64-bit values, low half first. */
export function halvesOf(values: Float64Array | BigInt64Array): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, values.length * 2);
}

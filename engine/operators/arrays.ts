type Growable = Int32Array | Float64Array | Uint8Array;

/** `array` if it holds `length` elements, or else a zero-padded copy at least twice as long. */
export function withCapacity<Values extends Growable>(array: Values, length: number): Values {
  if (length <= array.length) return array;
  const type = array.constructor as new (length: number) => Values;
  const larger = new type(Math.max(length, array.length * 2));
  larger.set(array);
  return larger;
}

/** 0, 1, 2..., in memory of its own. */
export function rowNumbers(length: number): Int32Array {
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

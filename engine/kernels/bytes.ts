// V8 copies to and from shared memory a word or a byte at a time. `Buffer.fill` uses `memcpy`.

/** Below this, making a view costs more than it saves. */
const LEAST_BYTES = 2048;

/** `to.set(from, at)`. */
export function copyBytes(from: Uint8Array, to: Buffer, at: number): void {
  if (from.length > 0) to.fill(from, at, at + from.length);
}

/** Copies an array's bytes to `offset` in `buffer`. The two must not overlap. */
export function copyTo(array: ArrayBufferView, buffer: ArrayBufferLike, offset: number): void {
  const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  if (bytes.length < LEAST_BYTES) new Uint8Array(buffer, offset, bytes.length).set(bytes);
  else copyBytes(bytes, Buffer.from(buffer, offset, bytes.length), 0);
}

export type Values =
  Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array | BigInt64Array;

/** `array.slice()`, without zeroing the copy first. */
export function copyOf<Array extends Values>(array: Array): Array {
  if (array.byteLength < LEAST_BYTES) return array.slice() as Array;
  const { buffer } = Buffer.allocUnsafeSlow(array.byteLength);
  copyTo(array, buffer, 0);
  return new (array.constructor as new (buffer: ArrayBufferLike) => Array)(buffer);
}

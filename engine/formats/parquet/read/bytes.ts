/** What is wrong with a file, as the end of a sentence. */
export class Damage extends Error {}

export function check(isSound: boolean, fault: string): asserts isSound {
  if (!isSound) throw new Damage(fault);
}

/** Thrown where a header may only need more of the file. */
export class EndOfBytes extends Damage {}

/** Reads bytes in order, and never past their end. */
export class ByteReader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  need(count: number): void {
    if (!(count >= 0 && count <= this.left)) throw new EndOfBytes('some data ends too soon');
  }

  byte(): number {
    this.need(1);
    return this.bytes[this.at++]!;
  }

  take(count: number): Uint8Array {
    this.need(count);
    return this.bytes.subarray(this.at, (this.at += count));
  }

  /** An unsigned little-endian integer of up to six bytes. */
  uint(width: number): number {
    let value = 0;
    for (let i = 0; i < width; i++) value += this.byte() * 256 ** i;
    return value;
  }

  /** Exact up to 2^53. */
  varint(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      check(scale <= 2 ** 63, 'a number is too long');
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  zigzag(): number {
    const value = this.varint();
    return value % 2 ? -(value + 1) / 2 : value / 2;
  }

  longZigzag(): bigint {
    let value = 0n;
    for (let shift = 0n, byte = 128; byte >= 128; shift += 7n) {
      check(shift <= 63n, 'a number is too long');
      value |= BigInt((byte = this.byte()) & 127) << shift;
    }
    return (value >> 1n) ^ -(value & 1n);
  }
}

export const bufferOf = (bytes: Uint8Array) =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

import fc from 'fast-check';
import { snappyUncompressor } from 'hysnappy';
import { expect, test } from 'vitest';
import { withScratch } from '../../../../kernels/arena.ts';
import { decompress } from '../codecs.ts';
import { Encoding, Physical, readRuns, readValues } from '../encodings.ts';
import { parquetKernels } from './generated/parquet.ts';

const SNAPPY = 1;
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 16, numRuns: 300 });

const varint = (n) =>
  n < 128 ? [Number(n)] : [Number(BigInt(n) % 128n) + 128, ...varint(BigInt(n) / 128n)];
const zigzag = (n) => varint(n < 0n ? -2n * n - 1n : 2n * n);
const bytesOf = (n, count) =>
  Array.from({ length: count }, (_, i) => Number((n >> BigInt(i * 8)) & 255n));
const packed = (values, width) =>
  bytesOf(
    values.reduceRight((all, value) => (all << BigInt(width)) | BigInt(value), 0n),
    Math.ceil(values.length / 8) * width,
  );

test('runs and packed groups of every width come back', () => {
  const part = fc.tuple(
    fc.boolean(),
    fc.array(fc.bigInt(0n, 2n ** 32n), { minLength: 8, maxLength: 8 }),
  );
  check(
    fc.integer({ min: 1, max: 32 }),
    fc.array(part, { minLength: 1 }),
    fc.nat(4),
    (width, parts, cut) => {
      const [bytes, wanted] = [[], []];
      for (const [isRun, wide] of parts) {
        const values = wide.map((value) => BigInt.asUintN(width, value));
        bytes.push(
          ...(isRun
            ? [10, ...bytesOf(values[0], Math.ceil(width / 8))]
            : [3, ...packed(values, width)]),
        );
        wanted.push(
          ...(isRun ? Array(5).fill(values[0]) : values).map((value) => Number(value) | 0),
        );
      }
      const count = wanted.length - cut;
      const got = withScratch((arena) => [
        ...readRuns(Uint8Array.from(bytes), width, count, arena),
      ]);
      expect(got).toEqual(wanted.slice(0, count));
    },
  );
});

test('differences of every width add up, and wrap around', () => {
  const long = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
  check(
    fc.nat(64),
    long,
    long,
    fc.array(long, { minLength: 32, maxLength: 32 }),
    (width, first, least, wide) => {
      const steps = wide.map((step) => BigInt.asUintN(width, step));
      const page = [32, 1, 33, ...zigzag(first), ...zigzag(least), width, ...packed(steps, width)];
      const wanted = steps.reduce(
        (all, step) => [...all, BigInt.asIntN(64, all.at(-1) + least + step)],
        [first],
      );
      withScratch((arena) => {
        const { bytes } = readValues(
          Uint8Array.from(page),
          Encoding.Delta,
          { physical: Physical.Int64, width: 8 },
          33,
          arena,
        );
        expect([...new BigInt64Array(bytes.buffer, bytes.byteOffset, 33)]).toEqual(wanted);
      });
    },
  );
});

test("Snappy's copies of every kind and overlap give what another decoder gives", () => {
  const copy = fc.tuple(
    fc.integer({ min: 1, max: 3 }),
    fc.integer({ min: 1, max: 70 }),
    fc.integer({ min: 1, max: 64 }),
  );
  check(fc.uint8Array({ minLength: 70, maxLength: 70 }), fc.array(copy), (start, copies) => {
    let size = 70;
    const tags = copies.flatMap(([kind, distance, wanted]) => {
      const length = kind === 1 ? 4 + (wanted % 8) : wanted;
      size += length;
      return [
        ((length - (kind === 1 ? 4 : 1)) << 2) | kind,
        ...bytesOf(BigInt(distance), 2 ** (kind - 1)),
      ];
    });
    const block = Uint8Array.from([...varint(size), 60 << 2, 69, ...start, ...tags]);
    expect(withScratch((arena) => [...decompress(SNAPPY, block, size, arena)])).toEqual([
      ...snappyUncompressor()(block, size),
    ]);
  });
});

test('big-endian decimals keep their sign, and INT96 counts from 1970', () => {
  withScratch((arena) => {
    const values = arena.longs(2);
    parquetKernels().readBigEndian(Uint8Array.of(255, 255, 133, 1, 0, 0), 3, 2, values);
    expect([...values]).toEqual([-123n, 65_536n]);
    parquetKernels().readInt96(
      Uint8Array.from([...bytesOf(1999n, 8), ...bytesOf(2_440_587n, 4)]),
      1,
      values,
    );
    expect(values[0]).toBe(-86_399_999_999n);
  });
});

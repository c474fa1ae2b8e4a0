// Values that follow from a row's place: its partition, and how many rows came before it there.
// Partitions never depend on the workers, so neither do these. Within one, they are Spark's own.
import type { Column } from '../../../../columns/batch.ts';
import { columnOf } from '../../../../columns/values.ts';
import { murmurBytes } from '../../../../expressions/java/murmur.ts';
import type { Sink, TaskContext } from '../../../../operators/operator.ts';

export const DRAWN_TYPES = {
  rand: 'number',
  randn: 'number',
  uuid: 'text',
  monotonically_increasing_id: 'integer',
} as const;

export interface Draw {
  name: keyof typeof DRAWN_TYPES;
  seed: bigint;
}

export const isDrawn = (name: string): name is Draw['name'] => Object.hasOwn(DRAWN_TYPES, name);

const ARRAY_SEED = 0x3c074a61;

/** Marsaglia's xorshift of 64 bits, with the shifts 21, 35 and 4, in two halves. */
function uniform(seed: bigint): () => number {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(BigInt.asIntN(64, seed));
  let low = murmurBytes(bytes, 0, 8, ARRAY_SEED);
  let high = murmurBytes(bytes, 0, 8, low);
  const next = () => {
    high ^= (high << 21) | (low >>> 11);
    low ^= low << 21;
    low ^= high >>> 3;
    high ^= (high << 4) | (low >>> 28);
    return (low ^= low << 4);
  };
  return () => ((next() & (2 ** 26 - 1)) * 2 ** 27 + (next() & (2 ** 27 - 1))) / 2 ** 53;
}

/** The polar method, which makes two at a time. */
function normal(next: () => number): () => number {
  let spare: number | undefined;
  return () => {
    let value = spare;
    spare = undefined;
    while (value === undefined) {
      const [x, y] = [2 * next() - 1, 2 * next() - 1];
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      [value, spare] = [x * scale, y * scale];
    }
    return value;
  };
}

function uuid(next: () => number): string {
  const digit = (mark: string) => (mark === 'x' ? next() * 16 : 8 + next() * 4) | 0;
  return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (mark) =>
    digit(mark).toString(16),
  );
}

function drawing({ name, seed }: Draw, partition: number): (rows: number) => Column {
  if (name === 'monotonically_increasing_id') {
    let id = BigInt(partition) << 33n;
    return (rows) => ({
      kind: 'long',
      values: new BigInt64Array(rows).map(() => id++),
      nulls: null,
    });
  }
  const source = uniform(seed + BigInt(partition));
  if (name === 'uuid')
    return (rows) =>
      columnOf(
        'text',
        Array.from({ length: rows }, () => uuid(source)),
      );
  const next = name === 'rand' ? source : normal(source);
  return (rows) => ({ kind: 'double', values: new Float64Array(rows).map(next), nulls: null });
}

export function appendDraws(draws: Draw[], next: Sink, context: TaskContext): Sink {
  const makers = draws.map((draw) => drawing(draw, context.partition.index));
  return {
    push: ({ length, columns }) =>
      next.push({ length, columns: [...columns, ...makers.map((make) => make(length))] }),
    finish: () => next.finish(),
  };
}

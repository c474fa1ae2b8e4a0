// Values that follow from a row's place: its partition, and how many rows came before it there.
// Partitions never depend on the workers, so neither do these. Within one, they are Spark's own.
import type { Column, Value } from '../../../../columns/batch.ts';
import { columnOf } from '../../../../columns/values.ts';
import type { SqlType } from '../../../../model/sql-type.ts';
import type { Sink, TaskContext } from '../../../../operators/operator.ts';
import { below, poisson, xorshift } from './generators.ts';

export const DRAWN_TYPES = {
  rand: 'number',
  randn: 'number',
  uuid: 'text',
  monotonically_increasing_id: 'integer',
  spark_partition_id: 'int32',
  /** How many copies of the row a sample with replacement has. */
  __copies__: 'int32',
  /** The partition that the row is dealt to, of as many as the seed says. */
  __turn__: 'int32',
} as const;

export interface Draw {
  name: keyof typeof DRAWN_TYPES;
  seed: bigint;
  /** Of the copies. */
  mean?: number;
}

export const isDrawn = (name: string): name is Draw['name'] => Object.hasOwn(DRAWN_TYPES, name);

function uniform(seed: bigint): () => number {
  const next = xorshift(seed);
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

function turns(count: number, partition: number): () => number {
  let turn = below(count, xorshift(BigInt(partition)));
  return () => (turn = (turn + 1) % count);
}

const repeated = (type: SqlType, next: () => Value) => (rows: number) =>
  columnOf(type, Array.from({ length: rows }, next));

function drawing({ name, seed, mean }: Draw, partition: number): (rows: number) => Column {
  if (name === 'spark_partition_id') return repeated('int32', () => partition);
  if (name === '__copies__') return repeated('int32', poisson(mean!, seed, partition));
  if (name === '__turn__') return repeated('int32', turns(Number(seed), partition));
  if (name === 'monotonically_increasing_id') {
    let id = BigInt(partition) << 33n;
    return (rows) => ({
      kind: 'long',
      values: new BigInt64Array(rows).map(() => id++),
      nulls: null,
    });
  }
  const source = uniform(seed + BigInt(partition));
  if (name === 'uuid') return repeated('text', () => uuid(source));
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

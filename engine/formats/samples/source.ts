// A sample as a table source, with no file. Each row follows from those before, so it is one split.
import type { Value } from '../../columns/batch.ts';
import { batchOf } from '../../columns/values.ts';
import type { SqlField, SqlType } from '../../model/sql-type.ts';
import type { Split, TableSource } from '../source.ts';
import { findSample, generateRows } from './index.ts';

export interface SampleInput {
  kind: 'sample';
  sample: string;
  rows?: number;
}

interface SampleSplit extends Split {
  sample: string;
  rows: number;
}

/** About what a sample's field takes as text. */
const BYTES_PER_VALUE = 8;
const FIELD = /(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g;

function schemaOfSample(name: string): SqlField[] {
  const { header = 'line', types } = findSample(name);
  return header.split(',').map((name, i) => ({ name, type: types[i]! }));
}

function statistics({ sample, rows = findSample(sample).rows }: SampleInput) {
  return { rows, bytes: rows * findSample(sample).types.length * BYTES_PER_VALUE };
}

function cellsOf(line: string): string[] {
  if (!line.includes('"')) return line.split(',');
  return Array.from(
    line.matchAll(FIELD),
    ([, quoted, bare]) => bare ?? quoted!.replaceAll('""', '"'),
  );
}

function valueOf(cell: string, type: SqlType): Value {
  if (cell === '') return null;
  if (type === 'date') return Date.parse(cell) / 86_400_000;
  return type === 'text' ? cell : Number(cell);
}

export const sampleSource: TableSource<SampleInput, SampleSplit, void> = {
  schema: ({ sample }) => schemaOfSample(sample),
  statistics,
  splits: (table) => [{ sample: table.sample, ...statistics(table) }],
  read({ sample, rows }, { columns, limit }, output) {
    const { header, types } = findSample(sample);
    const wanted = columns.map((i) => types[i]!);
    const rowOf = (line: string) => {
      if (!header) return columns.map(() => line);
      const cells = cellsOf(line);
      return columns.map((i) => valueOf(cells[i]!, types[i]!));
    };
    const take = (text: Uint8Array) => {
      const lines = Buffer.from(text).toString().split('\n').slice(0, -1);
      output?.push(batchOf(wanted, lines.map(rowOf)));
    };
    generateRows(sample, rows, take, limit);
  },
};

import type { StoredTable } from '../columns/stored-table.ts';
import { batchOf } from '../columns/values.ts';
import { encodeRows } from './encode-rows.ts';
import { Dialect } from './kernel/shared.as.ts';
import type { ExportOptions } from './options.ts';
import { textRows } from './text-rows.ts';

export async function* writeCsv(table: StoredTable, { raw, threads }: ExportOptions) {
  const dialect = raw ? Dialect.RawCsv : Dialect.Csv;
  const names = table.fields.map(({ name }) => name);
  const types = names.map(() => 'text' as const);
  if (names.length > 0) yield* encodeRows(batchOf(types, [names]), types, dialect);
  yield* textRows(table, dialect, threads);
}

import type { StoredTable } from '../../stored/stored-table.ts';
import { batchOf } from '../../../columns/values.ts';
import { encodeRows } from '../../writing/encode-rows.ts';
import { Dialect } from '../../writing/kernel/shared.as.ts';
import type { ExportOptions } from '../../writing/options.ts';
import { textRows } from '../../writing/text-rows.ts';

export const csvDialect = (raw: boolean | undefined) => (raw ? Dialect.RawCsv : Dialect.Csv);

export function* csvHeader({ fields }: StoredTable, raw: boolean | undefined) {
  const names = fields.map(({ name }) => name);
  const types = names.map(() => 'text' as const);
  if (names.length > 0) yield* encodeRows(batchOf(types, [names]), types, csvDialect(raw));
}

export async function* writeCsv(table: StoredTable, { raw, threads }: ExportOptions) {
  yield* csvHeader(table, raw);
  yield* textRows(table, csvDialect(raw), threads);
}

import { describeFields } from '../../model/sql-type.ts';
import { schemaOf, type StoredTable } from '../stored/stored-table.ts';
import { Dialect } from '../writing/kernel/shared.as.ts';
import type { ExportOptions } from '../writing/options.ts';
import { textRows } from '../writing/text-rows.ts';

export async function* writeJson(table: StoredTable, { notices = [], threads }: ExportOptions) {
  const encoder = new TextEncoder();
  const columns = describeFields(schemaOf(table));
  yield encoder.encode(`{"columns":${JSON.stringify(columns)},"rows":[`);
  let isFirst = true;
  for await (const chunk of textRows(table, Dialect.Json, threads)) {
    yield isFirst ? chunk.subarray(','.length) : chunk;
    isFirst = false;
  }
  yield encoder.encode(`\n],"notices":${JSON.stringify(notices)}}\n`);
}

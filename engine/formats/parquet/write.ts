import { BATCH_ROWS, type Batch } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import { columnValues } from '../../columns/values.ts';
import type { SqlField } from '../../model/sql-type.ts';
import { readBlock, schemaOf, type StoredTable } from '../stored/stored-table.ts';
import { distinctNames } from '../typed/names.ts';
import { elementsOfFields, writtenValue } from './schema.ts';

// A row group is held as JavaScript values while it is written, so both of these bound memory.
const GROUP_VALUES = 1_000_000;
const GROUP_BYTES = 32 * 2 ** 20;

/** Rows, and about how many bytes each takes. */
export type SizedRows = Iterable<{ rows: Batch; rowBytes: number }>;

export function* sizedRows(table: StoredTable): SizedRows {
  for (const block of table.parts.flat())
    yield { rows: readBlock(table, block), rowBytes: block.bytes / block.rows };
}

function* rowGroups(all: SizedRows, width: number): Generator<Batch[]> {
  const groupRows = Math.ceil(GROUP_VALUES / Math.max(width, 1));
  let group: Batch[] = [];
  let rows = 0;
  let bytes = 0;
  for (const { rows: whole, rowBytes } of all) {
    for (const batch of splitBatch(whole, Math.min(BATCH_ROWS, groupRows))) {
      group.push(batch);
      rows += batch.length;
      bytes += rowBytes * batch.length;
      if (rows < groupRows && bytes < GROUP_BYTES) continue;
      yield group;
      [group, rows, bytes] = [[], 0, 0];
    }
  }
  if (rows > 0) yield group;
}

export function writeParquet(table: StoredTable): AsyncGenerator<Uint8Array> {
  return parquetOf(schemaOf(table), sizedRows(table));
}

/** If it `isExact`, narrow integers keep their widths, and a timestamp is an instant. */
export async function* parquetOf(
  fields: SqlField[],
  rows: SizedRows,
  isExact = false,
): AsyncGenerator<Uint8Array> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const names = distinctNames(fields);
  const schema = [
    { name: 'schema', num_children: names.length },
    ...elementsOfFields(fields, isExact),
  ];
  const conversions = fields.map(({ type }) => writtenValue(type, isExact));
  const writer = new ByteWriter();
  const parquet = new ParquetWriter({ writer, schema });
  const drain = () => {
    const written = new Uint8Array(writer.getBuffer());
    writer.index = 0;
    return written;
  };

  for (const group of rowGroups(rows, fields.length)) {
    const columnData = names.map((name, i) => ({
      name,
      data: ([] as unknown[]).concat(
        ...group.map((batch) => columnValues(batch.columns[i]!).map(conversions[i]!)),
      ),
    }));
    await parquet.write({ columnData, rowGroupSize: GROUP_VALUES + BATCH_ROWS });
    yield drain();
  }
  await parquet.finish();
  yield drain();
}

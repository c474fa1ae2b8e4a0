import { BATCH_ROWS, type Batch } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import { columnValues } from '../../columns/values.ts';
import { readBlock, schemaOf, type StoredTable } from '../stored/stored-table.ts';
import { distinctNames } from '../typed/names.ts';
import { elementsOfFields, writtenValue } from './schema.ts';

// A row group is held as JavaScript values while it is written, so both of these bound memory.
const GROUP_VALUES = 1_000_000;
const GROUP_BYTES = 32 * 2 ** 20;

function* rowGroups(table: StoredTable): Generator<Batch[]> {
  const groupRows = Math.ceil(GROUP_VALUES / Math.max(table.fields.length, 1));
  let group: Batch[] = [];
  let rows = 0;
  let bytes = 0;
  for (const block of table.parts.flat()) {
    const whole = readBlock(table, block);
    for (const batch of splitBatch(whole, Math.min(BATCH_ROWS, groupRows))) {
      group.push(batch);
      rows += batch.length;
      bytes += (block.bytes * batch.length) / block.rows;
      if (rows < groupRows && bytes < GROUP_BYTES) continue;
      yield group;
      [group, rows, bytes] = [[], 0, 0];
    }
  }
  if (rows > 0) yield group;
}

export async function* writeParquet(table: StoredTable): AsyncGenerator<Uint8Array> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const fields = schemaOf(table);
  const names = distinctNames(fields);
  const schema = [{ name: 'schema', num_children: names.length }, ...elementsOfFields(fields)];
  const conversions = fields.map(({ type }) => writtenValue(type));
  const writer = new ByteWriter();
  const parquet = new ParquetWriter({ writer, schema });
  const drain = () => {
    const written = new Uint8Array(writer.getBuffer());
    writer.index = 0;
    return written;
  };

  for (const group of rowGroups(table)) {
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

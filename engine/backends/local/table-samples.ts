// Reads the samples that joins are planned from, and remembers those of the latest tables.
import type { Batch } from '../../columns/batch.ts';
import { kept } from '../../columns/lending.ts';
import { sliceBatch } from '../../columns/select.ts';
import { sourceOf, tableFields, type InputTable } from '../../formats/index.ts';
import { isStagelightError } from '../../model/errors.ts';
import { trimBatch } from '../../operators/batches.ts';
import { SampledTable, type TableSize } from '../../plan/statistics/table-facts.ts';

const RUNS = 16;
const ROWS_PER_RUN = 256;
const BYTES_PER_RUN = 24 * 1024;
const MOST_REMEMBERED = 64;

const remembered = new Map<string, SampledTable | undefined>();

function readSample(table: InputTable, columns: number[]): SampledTable | undefined {
  const source = sourceOf(table);
  const scan = { columns, filters: [] };
  const splits = source.sampleSplits?.(table, RUNS, BYTES_PER_RUN) ?? [];
  const runs: Batch[] = [];
  let [rows, bytes] = [0, 0];
  for (const split of splits) {
    const push = (batch: Batch) => {
      rows += batch.length;
      if (batch.length > 0)
        runs.push(trimBatch(kept(splits.length > 1 ? sliceBatch(batch, 0, ROWS_PER_RUN) : batch)));
    };
    source.read(split, scan, { push });
    bytes += split.bytes;
  }
  return runs.length > 0
    ? new SampledTable({ runs, columns, rows: (rows * source.statistics(table).bytes) / bytes })
    : undefined;
}

/** What cannot be read is for the run to report. */
function sampleOrNothing(table: InputTable, columns: number[]): SampledTable | undefined {
  try {
    return readSample(table, columns);
  } catch (error) {
    if (isStagelightError(error)) return undefined;
    throw error;
  }
}

export function sizeOf(table: InputTable): TableSize {
  const source = sourceOf(table);
  const fields = tableFields(table);
  const samples = new Map<string, SampledTable | undefined>();
  function load(columns: number[]): SampledTable | undefined {
    if (!source.cacheKey) return sampleOrNothing(table, columns);
    const key = [
      source.cacheKey(table, 0),
      ...columns.map((column) => source.cacheKey!(table, column)),
    ].join();
    const value = remembered.has(key) ? remembered.get(key) : sampleOrNothing(table, columns);
    remembered.delete(key);
    remembered.set(key, value);
    if (remembered.size > MOST_REMEMBERED) remembered.delete(remembered.keys().next().value!);
    return value;
  }
  return {
    bytes: source.statistics(table).bytes,
    columns: fields.length,
    sample(wanted) {
      const columns = [...(source.isColumnar ? wanted : fields.keys())];
      const key = columns.join();
      if (!samples.has(key)) samples.set(key, load(columns));
      return samples.get(key);
    },
  };
}

// Parquet as a table source. A split is some row groups, of which only the wanted columns are read,
// a page at a time. Start at `readGroup`: pages.ts decodes, and assemble.ts builds nested values.
import { SLICE_ROWS, type Batch, type Column } from '../../../columns/batch.ts';
import { kept } from '../../../columns/lending.ts';
import { withScratch, type Arena } from '../../../kernels/arena.ts';
import { sameType, type SqlField } from '../../../model/sql-type.ts';
import { maxBy, sum } from '../../../model/statistics.ts';
import { withFile, type TextFile } from '../../csv/scan/text-file.ts';
import {
  groupBySize,
  totalBytes,
  type ScanRequest,
  type Split,
  type TableSource,
} from '../../source.ts';
import { folderValue, repeated } from '../../typed/folder-columns.ts';
import { noticesFor, type TableFile } from '../../typed/reading.ts';
import { assemble, LeafCursor } from './assemble.ts';
import { footerOf, reading } from './footer.ts';
import { decodedBytes, type ParquetReading } from './open.ts';
import { PageReader } from './pages.ts';
import { rulesOut, zoneOfChunk, zoneOfValue } from './pruning.ts';
import { leavesOf, type Leaf } from './schema-tree.ts';
import { widen } from './widening.ts';

interface ParquetInput {
  kind: 'text';
  reading: ParquetReading;
}

interface GroupPart extends Split {
  file: TableFile;
  group: number;
  /** How many of its rows are read, from the first. */
  rows: number;
}

interface ParquetSplit extends Split {
  schema: SqlField[];
  groups: GroupPart[];
  batchRows?: number;
}

const BATCH_BYTES = 2 ** 24;
/** A sample decodes the first page of each of its columns, in each of these. */
const MOST_SAMPLED_GROUPS = 2;
const SAMPLE_ROWS = 2048;
const SAMPLE_RUN_ROWS = 256;

function groupsOf({ parts }: ParquetReading): GroupPart[] {
  return parts.flatMap(({ groups, ...file }) =>
    groups.map((size, group) => ({ ...size, file, group })),
  );
}

function firstRows(part: GroupPart, most: number): GroupPart {
  const rows = Math.min(part.rows, most);
  return { ...part, rows, bytes: Math.ceil((part.bytes * rows) / part.rows) };
}

function readGroup(
  opened: TextFile,
  { file, group, rows }: GroupPart,
  { schema, batchRows = SLICE_ROWS * 2 }: ParquetSplit,
  scan: ScanRequest,
  push: (batch: Batch) => void,
  lasting: Arena,
): void {
  const { columns, groups, end } = footerOf(file);
  const { chunks, rows: allRows } = groups[group]!;
  const stored = new Map(columns.map(({ name, node }) => [name.toLowerCase(), node]));
  const wanted = scan.columns.map((i) => ({
    ...schema[i]!,
    node: stored.get(schema[i]!.name.toLowerCase()),
  }));
  const zones = (column: number) => {
    const field = wanted[column]!;
    const { node } = field;
    if (!node) return zoneOfValue(folderValue(file, field));
    const isAsStored = node.kind === 'leaf' && sameType(node.type, field.type);
    return isAsStored ? zoneOfChunk(node, chunks[node.index]!) : undefined;
  };
  if (scan.filters.some((filter) => rulesOut(filter, zones))) return;

  const pagesOf = (leaf: Leaf) => new PageReader(opened, end, leaf, chunks[leaf.index]!, lasting);
  const leaves = wanted.flatMap(({ node }) => (node ? leavesOf(node) : []));
  if (leaves.length === 0) {
    // Rows are not counted on the footer's word alone.
    const all = columns.flatMap(({ node }) => leavesOf(node));
    const smallest = maxBy(all, (leaf) => -chunks[leaf.index]!.inflatedBytes);
    if (smallest) reading(file, () => pagesOf(smallest).skipAll());
  }
  const cursors = new Map(leaves.map((leaf) => [leaf, new LeafCursor(leaf, pagesOf(leaf))]));
  function read(
    field: (typeof wanted)[number],
    length: number,
    isLast: boolean,
    scratch: Arena,
  ): Column {
    const { type, node } = field;
    if (!node) return repeated(type, folderValue(file, field), length);
    const own = leavesOf(node);
    const entries = new Map(own.map((leaf) => [leaf, cursors.get(leaf)!.take(length, scratch)]));
    if (isLast) for (const leaf of own) cursors.get(leaf)!.checkEnded();
    return widen(assemble(node, entries), node.type, type);
  }
  const rowBytes = sum(chunks, decodedBytes) / allRows;
  const step = Math.max(1, Math.min(batchRows, Math.floor(BATCH_BYTES / rowBytes)));
  try {
    for (let done = 0; done < rows; done += step) {
      const length = Math.min(step, rows - done);
      withScratch((scratch) => {
        const columns = wanted.map((field) =>
          reading(file, () => read(field, length, done + length === allRows, scratch), field.name),
        );
        push({ length, columns });
      });
    }
  } finally {
    for (const cursor of cursors.values()) cursor.free();
  }
}

export const parquetSource: TableSource<ParquetInput, ParquetSplit, void> = {
  isColumnar: true,
  schema: ({ reading }) => reading.schema,
  statistics: ({ reading: { bytes, rows } }) => ({ bytes, rows }),
  splits({ reading }, { limit = Infinity }, splitBytes) {
    let left = limit;
    const wanted = groupsOf(reading).flatMap((part) => {
      const taken = left > 0 ? [firstRows(part, left)] : [];
      left -= part.rows;
      return taken;
    });
    return groupBySize(wanted, splitBytes).map((groups) => {
      return { schema: reading.schema, groups, bytes: totalBytes(groups) };
    });
  },
  sampleSplits({ reading }, count) {
    const all = groupsOf(reading);
    const step = Math.ceil(all.length / Math.min(count, MOST_SAMPLED_GROUPS));
    return all
      .filter((_, i) => i % step === 0)
      .map((whole) => {
        const part = firstRows(whole, SAMPLE_ROWS);
        return {
          schema: reading.schema,
          groups: [part],
          bytes: part.bytes,
          batchRows: SAMPLE_RUN_ROWS,
        };
      });
  },
  read(split, scan, output) {
    if (!output) return;
    const push = output.allocate ? output.push : (batch: Batch) => output.push(kept(batch));
    for (const part of split.groups) {
      withFile(part.file, (opened) =>
        withScratch((lasting) => readGroup(opened, part, split, scan, push, lasting)),
      );
    }
  },
  cacheKey: ({ reading }, column) => `${reading.key} ${column}`,
  notices: ({ reading }, { columns }) => noticesFor(reading, columns),
};

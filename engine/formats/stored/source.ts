// A stored table, such as a result, as a table source.
import { groupBySize, totalBytes, type Split, type TableSource } from '../source.ts';
import { readBlock, schemaOf, type BlockLocation, type StoredTable } from './stored-table.ts';

export interface StoredInput {
  kind: 'stored';
  table: StoredTable;
  /** Each of its parts is one split, even an empty one. */
  keepsParts?: boolean;
}

interface StoredSplit extends Split {
  table: Pick<StoredTable, 'folder' | 'fields'>;
  blocks: BlockLocation[];
}

/** A block is read whole, and may take some megabytes. */
const MOST_SAMPLED_BLOCKS = 4;

export const storedSource: TableSource<StoredInput, StoredSplit, void> = {
  schema: ({ table }) => schemaOf(table),
  statistics: ({ table }) => ({ bytes: totalBytes(table.parts.flat()), rows: table.rows }),
  splits({ table: { folder, fields, parts }, keepsParts }, { limit = Infinity }, splitBytes) {
    let rows = 0;
    const wanted = parts.map((part) => part.filter((b) => (rows += b.rows) - b.rows < limit));
    return (keepsParts ? wanted : groupBySize(wanted.flat(), splitBytes)).map((blocks) => {
      return { table: { folder, fields }, blocks, bytes: totalBytes(blocks) };
    });
  },
  sampleSplits({ table: { folder, fields, parts } }, count) {
    const all = parts.flat();
    const step = Math.ceil(all.length / Math.min(count, MOST_SAMPLED_BLOCKS));
    return all
      .filter((_, i) => i % step === 0)
      .map((block) => ({ table: { folder, fields }, blocks: [block], bytes: block.bytes }));
  },
  read({ table, blocks }, { columns }, output) {
    for (const block of blocks) {
      const all = columns.length > 0 ? readBlock(table, block).columns : [];
      output?.push({ length: block.rows, columns: columns.map((i) => all[i]!) });
    }
  },
};

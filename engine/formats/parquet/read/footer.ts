// A file's footer: its schema, and where each row group keeps each column.
import { StagelightError } from '../../../model/errors.ts';
import { formatSize } from '../../../model/size.ts';
import { sum } from '../../../model/statistics.ts';
import { withFile } from '../../csv/scan/text-file.ts';
import { TooDeep } from '../../typed/nesting.ts';
import type { TableFile } from '../../typed/reading.ts';
import { ByteReader, check, Damage } from './bytes.ts';
import { isKnownCodec } from './codecs.ts';
import { leavesOf, readSchema, type FileColumn, type Leaf } from './schema-tree.ts';
import { readStruct, type Struct } from './thrift.ts';

/** One leaf's pages in one row group. */
export interface Chunk {
  start: number;
  codec: number;
  /** Nulls and empty lists count too. */
  values: number;
  inflatedBytes: number;
  statistics: Struct;
}

export interface RowGroup {
  rows: number;
  chunks: Chunk[];
}

export interface Footer {
  columns: FileColumn[];
  groups: RowGroup[];
  /** Where the pages end. */
  end: number;
}

const MOST_FOOTER_BYTES = 2 ** 27;
const MOST_GROUP_ROWS = 2 ** 31;
const MOST_REMEMBERED = 8;
const REWRITE = 'Copy or write it again.';

const refusal = (message: string) => new StagelightError('invalid-input', message);

/** Does some reading, and names the file in whatever is wrong with it. */
export function reading<T>({ name }: TableFile, work: () => T, column?: string): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooDeep)
      throw new StagelightError('limit-exceeded', `${name} ${error.message}.`);
    if (!(error instanceof Damage)) throw error;
    const place = column === undefined ? '' : ` in the column ${column}`;
    throw refusal(`${name} is a damaged Parquet file: ${error.message}${place}. ${REWRITE}`);
  }
}

function chunkOf(column: Struct, leaf: Leaf, rows: number, end: number, name: string): Chunk {
  if (column.text(1))
    throw refusal(`${name} only describes other Parquet files. Open their folder instead.`);
  if (column.struct(8).member >= 0)
    throw refusal(`${name} has encrypted columns. Write it again without encryption.`);
  const meta = column.struct(3);
  const [codec, values, data] = [meta.count(4), meta.count(5), meta.count(9)];
  if (!isKnownCodec(codec)) {
    const known = codec === 3 ? 'LZO' : `codec ${codec}`;
    throw refusal(`${name} is compressed with ${known}. Write it again with Snappy or Zstandard.`);
  }
  // Some writers give 0 for a dictionary that is not there.
  const dictionary = meta.number(11) ?? 0;
  const start = dictionary >= 4 && (dictionary < data || data === 0) ? dictionary : data;
  check(meta.count(1) === leaf.physical, 'a row group does not match the schema');
  check(start >= 4 && start + meta.count(7) <= end, 'its footer places data outside the file');
  check(
    leaf.repeats > 0 ? values >= rows : values === rows,
    'its footer claims more or fewer rows than a column has',
  );
  const inflatedBytes = meta.count(6);
  check(inflatedBytes < 2 ** 40 && values < 2 ** 40, 'its footer claims an absurd size');
  return { start, codec, values, inflatedBytes, statistics: meta.struct(12) };
}

function footerBytes(file: TableFile): Uint8Array {
  const { name, size } = file;
  return withFile(file, (opened) => {
    const tail = opened.read(Math.max(0, size - 8), size);
    const magic = tail.toString('latin1', 4);
    if (magic === 'PARE')
      throw refusal(`${name} is an encrypted Parquet file. Write it again without encryption.`);
    if (magic !== 'PAR1' || size < 12)
      throw refusal(
        `${name} is a cut-off or damaged Parquet file: its footer is missing. ${REWRITE}`,
      );
    const length = tail.readUInt32LE();
    check(length <= size - 12, 'its footer claims to be larger than the file');
    if (length > MOST_FOOTER_BYTES) {
      const message = `${name} has a footer larger than the limit of ${formatSize(MOST_FOOTER_BYTES)}.`;
      throw new StagelightError('limit-exceeded', message);
    }
    return opened.read(size - 8 - length, size - 8);
  });
}

function readFooter(file: TableFile): Footer {
  const bytes = footerBytes(file);
  const end = file.size - 8 - bytes.length;
  const meta = readStruct(new ByteReader(bytes));
  const columns = readSchema(meta.structs(2));
  const leaves = columns.flatMap(({ node }) => leavesOf(node));
  const groups = meta.structs(4).flatMap((group): RowGroup[] => {
    const [rows, stored] = [group.count(3), group.structs(1)];
    if (rows === 0) return [];
    check(rows <= MOST_GROUP_ROWS, 'its footer claims an absurd number of rows');
    check(stored.length === leaves.length, 'a row group does not match the schema');
    return [
      { rows, chunks: stored.map((one, i) => chunkOf(one, leaves[i]!, rows, end, file.name)) },
    ];
  });
  // Some writers leave the total at 0.
  const total = meta.count(3);
  check(
    total === 0 || total === sum(groups, ({ rows }) => rows),
    'its footer claims more or fewer rows than its row groups have',
  );
  return { columns, groups, end };
}

const remembered = new Map<string, Footer>();

/** A thread reads a footer once for all the splits that it takes. */
export function footerOf(file: TableFile): Footer {
  const footer = remembered.get(file.identity) ?? reading(file, () => readFooter(file));
  remembered.set(file.identity, footer);
  if (remembered.size > MOST_REMEMBERED) remembered.delete(remembered.keys().next().value!);
  return footer;
}

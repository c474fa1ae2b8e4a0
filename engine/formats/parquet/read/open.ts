import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { StagelightError } from '../../../model/errors.ts';
import type { Notice } from '../../../model/notice.ts';
import { describeFields, sqlTypeName, type SqlField } from '../../../model/sql-type.ts';
import { sum } from '../../../model/statistics.ts';
import { leftOutNotices } from '../../csv/notices/files.ts';
import { folderFields } from '../../typed/folder-columns.ts';
import {
  readingKey,
  type Request,
  type TableFile,
  type TypedReading,
} from '../../typed/reading.ts';
import { footerOf, type Chunk } from './footer.ts';
import { leavesOf } from './schema-tree.ts';
import { mergeFields } from './widening.ts';

export interface ParquetFile extends TableFile {
  groups: { rows: number; bytes: number }[];
}

export interface ParquetReading extends TypedReading<ParquetFile> {
  format: 'parquet';
  rows: number;
}

/** About what a chunk comes to once decoded. Codes and runs make its pages far smaller than that. */
export const decodedBytes = ({ inflatedBytes, values }: Chunk) =>
  Math.max(inflatedBytes, values * 6);

/** Such a folder keeps the files of its earlier versions, and only its log says which those are. */
function deltaNotices({ files, leftOut }: Request): Notice[] {
  const isDelta =
    files.some(({ path }) => existsSync(join(path, '_delta_log'))) ||
    leftOut.some(({ name }) => name.includes('_delta_log/'));
  const message =
    'This is a Delta Lake table, and its log is not read. Every Parquet file in it counts, so rows that were deleted or updated may be there too.';
  return isDelta ? [{ code: 'delta-log-ignored', message }] : [];
}

export function openParquet(files: TableFile[], request: Request): ParquetReading {
  let own: SqlField[] = [];
  const finerColumns = new Set<string>();
  const parts = files.map((file): ParquetFile => {
    const { columns, groups } = footerOf(file);
    const { fields, clash } = mergeFields(
      own,
      columns.map(({ name, node }) => ({ name, type: node.type })),
    );
    if (clash) {
      const [before, here] = clash.map(({ type }) => sqlTypeName(type));
      const message = `The column ${clash[0].name} is ${here} in ${file.name}, but ${before} in the files before it. Open them as separate tables, and cast one.`;
      throw new StagelightError('invalid-input', message);
    }
    own = fields;
    for (const { name, node } of columns)
      if (leavesOf(node).some((leaf) => leaf.hasNanoseconds)) finerColumns.add(name);
    const sizes = groups.map(({ rows, chunks }) => ({ rows, bytes: sum(chunks, decodedBytes) }));
    return { ...file, groups: sizes };
  });
  if (own.length === 0)
    throw new StagelightError('invalid-input', `${files[0]!.name} has no columns.`);
  const schema = [...own, ...folderFields(parts, own)];
  const groups = parts.flatMap((part) => part.groups);
  const finer = Array.from(finerColumns, (column) => ({
    code: 'nanoseconds-cut',
    message: `The times in ${column} are stored in nanoseconds, and are read to the microsecond.`,
    column,
  }));
  return {
    ...request,
    format: 'parquet',
    fields: describeFields(schema),
    schema,
    bytes: sum(groups, ({ bytes }) => bytes),
    rows: sum(groups, ({ rows }) => rows),
    parts,
    notices: [...leftOutNotices(request.leftOut), ...deltaNotices(request), ...finer],
    key: readingKey(parts),
  };
}

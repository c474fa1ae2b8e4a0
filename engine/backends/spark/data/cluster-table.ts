// Data that already lives on the cluster. Spark reads it where it lies.
import { batchCells } from '../../../columns/cells.ts';
import type { Cell, Field } from '../../../model/data-type.ts';
import { StagelightError } from '../../../model/errors.ts';
import type { ClusterPath, ClusterTable, SparkOptions } from '../../../model/spark.ts';
import {
  arrayOf,
  describeFields,
  isScalar,
  sqlFields,
  type SqlType,
} from '../../../model/sql-type.ts';
import { decodeArrow } from '../arrow/decode.ts';
import {
  createView,
  readFiles,
  select,
  sql,
  type FileSource,
  type Relation,
} from '../connect/plans.ts';
import { SparkSession } from '../connect/session.ts';
import type { DataType as SparkType } from '../generated/connect.ts';
import { requireCluster } from '../settings.ts';
import { quoteName, typeName } from '../sql/spelling.ts';
import { ROW_POSITION, viewsOf, type View } from '../sql/views.ts';
import { allowedPath, atPath } from './paths.ts';

/** The most digits that a 64-bit integer always holds. */
const INTEGER_DIGITS = 18;
/** No folder's key is named like this. */
const FILE_COLUMN = 'stagelight_column_';

/** What has no counterpart here, such as a map or a 30-digit id, is read as text. */
function ourType(type: SparkType | undefined): SqlType {
  const kind = type?.kind;
  switch (kind?.case) {
    case 'byte':
    case 'short':
    case 'integer':
    case 'long':
      return 'integer';
    case 'float':
    case 'double':
      return 'number';
    case 'decimal':
      if (kind.value.scale) return 'number';
      return (kind.value.precision ?? 0) <= INTEGER_DIGITS ? 'integer' : 'text';
    case 'boolean':
    case 'date':
      return kind.case;
    case 'timestamp':
    case 'timestampNtz':
      return 'timestamp';
    case 'array': {
      const items = ourType(kind.value.elementType);
      return isScalar(items) ? arrayOf(items) : arrayOf('text');
    }
    default:
      return 'text';
  }
}

/** The files at an allowed path. CSV is read and written as RFC 4180 has it. */
export function fileSource(request: ClusterPath, roots: string[]): FileSource {
  const path = allowedPath(request.path, roots);
  const format = request.format ?? (/\.parquet$/i.test(path) ? 'parquet' : 'csv');
  if (format === 'parquet') return { path, format };
  const options = {
    sep: request.delimiter ?? ',',
    header: String(request.header ?? true),
    multiLine: String(request.multiline ?? false),
    escape: '"',
    mode: 'FAILFAST',
    ignoreLeadingWhiteSpace: 'false',
    ignoreTrailingWhiteSpace: 'false',
  };
  return { path, format, options };
}

/** Spark adds a column for each level of `key=value` folders, after those of the files. */
async function countFileFields(session: SparkSession, source: FileSource, fields: Field[]) {
  const count = async (files: Relation) =>
    (await atPath(source.path, session.columnsOf(files))).length;
  if ((await count(readFiles(source, `${FILE_COLUMN} STRING`))) === 1) return fields.length;
  // A folder's key may be in the files as well. This way Spark sees only the files.
  return count(
    readFiles({ ...source, options: { ...source.options, recursiveFileLookup: 'true' } }),
  );
}

export async function createClusterView(
  session: SparkSession,
  table: ClusterTable,
  view: View,
  roots: string[],
): Promise<void> {
  const source = { ...fileSource(table, roots), ...(table.lines && { format: 'text' as const }) };
  const isText = source.format !== 'parquet';
  // A text file's columns go by position. A Parquet file's go by name, as do those of its folders.
  const placed = isText
    ? (table.fileFields ?? (await countFileFields(session, source, table.fields)))
    : 0;
  const names = table.fields.map(({ name }, i) =>
    i < placed ? `${FILE_COLUMN}${i}` : quoteName(name),
  );
  // A time may state its zone.
  const fields = sqlFields(table.fields);
  const schema = fields.map(
    ({ type }, i) => `${names[i]!} ${type === 'timestamp' ? 'TIMESTAMP_LTZ' : typeName(type)}`,
  );
  const files = readFiles(source, isText ? schema.join(', ') : undefined);
  const columns = fields.map(
    ({ type }, i) => `CAST(${names[i]!} AS ${typeName(type)}) AS ${quoteName(view.columns[i]!)}`,
  );
  const place = isText
    ? '_metadata.file_block_start, monotonically_increasing_id()'
    : '_metadata.row_index';
  const position = `struct(_metadata.file_path, ${place}) AS ${ROW_POSITION}`;
  await atPath(
    source.path,
    session.run(createView(view.name, select(files, [...columns, position]))),
  );
}

export function describeClusterPath(
  options: SparkOptions,
  request: ClusterPath,
): Promise<ClusterTable> {
  const { address, roots } = requireCluster(options);
  const source = fileSource(request, roots);
  const { path } = source;
  const format = source.format === 'parquet' ? 'parquet' : 'csv';
  return SparkSession.use(address, undefined, async (session) => {
    await session.configure();
    const inferred = readFiles({ ...source, options: { ...source.options, inferSchema: 'true' } });
    const columns = await atPath(path, session.columnsOf(inferred));
    if (columns.length === 0) throw new StagelightError('invalid-input', `${path} is empty.`);
    const fields = describeFields(
      columns.map(({ name, dataType }, i) => ({
        name: format === 'csv' && name === `_c${i}` ? `column_${i + 1}` : name,
        type: ourType(dataType),
      })),
    );
    const fileFields =
      format === 'csv' ? await countFileFields(session, source, fields) : undefined;
    return {
      ...request,
      kind: 'cluster',
      path,
      format,
      fields,
      fileFields,
    };
  });
}

export function previewClusterTable(
  options: SparkOptions,
  table: ClusterTable,
  rows: number,
): Promise<Cell[][]> {
  const { address, roots } = requireCluster(options);
  const view = viewsOf({ table }).table!;
  const types = sqlFields(table.fields).map(({ type }) => type);
  return SparkSession.use(address, undefined, async (session) => {
    await session.configure();
    await createClusterView(session, table, view, roots);
    const columns = view.columns.map(quoteName).join(', ');
    const query = `SELECT ${columns} FROM ${quoteName(view.name)} LIMIT ${Math.trunc(rows)}`;
    const cells: Cell[][] = [];
    for await (const stream of session.rows(sql(query))) {
      for (const batch of decodeArrow(stream, types))
        cells.push(...batchCells(batch, table.fields));
    }
    return cells;
  });
}

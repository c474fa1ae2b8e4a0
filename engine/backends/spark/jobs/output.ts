// A result that goes to a folder on the cluster.
import { schemaOf, type StoredTable } from '../../../formats/stored/stored-table.ts';
import { StagelightError } from '../../../model/errors.ts';
import { plural } from '../../../model/figures.ts';
import { isScalar, type SqlField } from '../../../model/sql-type.ts';
import {
  createView,
  readFiles,
  renamed,
  select,
  sql,
  writeFiles,
  type FileSource,
} from '../connect/plans.ts';
import type { SparkSession } from '../connect/session.ts';
import { atPath, takenPath } from '../data/paths.ts';
import type { Staging } from '../data/staging.ts';
import { quoteName, typeName } from '../sql/spelling.ts';
import { ROW_POSITION } from '../sql/views.ts';
import type { ClusterRun } from './cluster-run.ts';

const SHOWN_ROWS = 10_000;
const TIMESTAMPS = { timestampNTZFormat: 'yyyy-MM-dd HH:mm:ss[.SSSSSS]' };

/** Spark would refuse it too, but only after the tables were staged. */
export async function refuseExisting(session: SparkSession, { path }: FileSource): Promise<void> {
  try {
    await atPath(path, session.columnsOf(readFiles({ format: 'csv', path }, 'line STRING')));
  } catch (error) {
    if (error instanceof StagelightError && error.code === 'not-found') return;
    throw error;
  }
  throw new StagelightError('conflict', takenPath(path));
}

/** Gives the fields as they were written: CSV has no arrays, so there they are JSON. */
async function write(run: ClusterRun, query: string, fields: SqlField[], target: FileSource) {
  const asJson = fields.map(({ type }) => target.format === 'csv' && !isScalar(type));
  const plain = fields.map((_, i) => `c${i}`);
  const items = plain.map((name, i) => (asJson[i] ? `to_json(${name})` : name));
  const rows = renamed(
    select(renamed(sql(query), plain), items),
    fields.map(({ name }) => name),
  );
  const files = { ...target, options: { ...target.options, ...TIMESTAMPS } };
  await atPath(target.path, run.session.run(writeFiles(rows, files), run.monitor.watch()));
  return fields.map((field, i): SqlField => (asJson[i] ? { ...field, type: 'text' } : field));
}

function announce(run: ClusterRun, path: string, written: number, shown: number): void {
  const cut = written > shown ? ` Only the first ${plural(shown, 'row')} are shown here.` : '';
  run.notice({
    code: 'written-to-cluster',
    message: `Wrote ${plural(written, 'row')} to ${path}.${cut}`,
  });
}

/** A query's rows go from the executors to the folder. The first of them are read back to be shown. */
export async function writeQuery(
  run: ClusterRun,
  query: string,
  given: SqlField[],
  target: FileSource,
): Promise<StoredTable> {
  const fields = await write(run, query, given, target);
  const schema = fields.map(({ name, type }) => `${quoteName(name)} ${typeName(type)}`).join(', ');
  const files = readFiles(
    { ...target, options: { ...target.options, ...TIMESTAMPS, multiLine: 'true' } },
    schema,
  );
  const place = target.format === 'csv' ? 'monotonically_increasing_id()' : '_metadata.row_index';
  const plain = fields.map((_, i) => `c${i}`);
  const placed = renamed(select(files, ['*', '_metadata.file_name', place]), [
    ...plain,
    'file',
    'place',
  ]);
  await run.session.run(createView('_written', placed));

  const first = `SELECT ${plain.join(', ')} FROM _written ORDER BY file, place LIMIT ${SHOWN_ROWS}`;
  const result = await run.storeQuery('result', fields, first, 'Read back the first rows');
  const counted =
    result.rows < SHOWN_ROWS
      ? []
      : await run.rows('SELECT count(*) FROM _written', ['integer'], 'Count the rows written');
  announce(run, target.path, Number(counted[0]?.[0] ?? result.rows), result.rows);
  return result;
}

/** A result that was put together on this machine is sent back first. */
export async function writeStored(
  run: ClusterRun,
  staging: Staging,
  table: StoredTable,
  target: FileSource,
): Promise<void> {
  await staging.stage({ kind: 'stored', table }, '_result');
  const query = `SELECT * EXCEPT (${ROW_POSITION}) FROM _result ORDER BY ${ROW_POSITION}`;
  await write(run, query, schemaOf(table), target);
  announce(run, target.path, table.rows, table.rows);
}

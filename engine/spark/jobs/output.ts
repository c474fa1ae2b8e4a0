// A result that goes to a folder on the cluster, without passing through this machine.
import type { StoredTable } from '../../columns/stored-table.ts';
import { isScalar, type Field } from '../../model/data-type.ts';
import { StagelightError } from '../../model/errors.ts';
import { plural } from '../../model/figures.ts';
import {
  createView,
  readFiles,
  renamed,
  select,
  writeFiles,
  type FileSource,
  type Relation,
} from '../connect/plans.ts';
import type { SparkSession } from '../connect/session.ts';
import { atPath } from '../data/paths.ts';
import { quoteName, typeName } from '../sql/spelling.ts';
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
  const message = `${path} already exists, and is never overwritten. Choose a new folder.`;
  throw new StagelightError('conflict', message);
}

/** Writes the rows, and gives the first of them as they were read back. */
export async function writeOutput(
  run: ClusterRun,
  rows: Relation,
  fields: Field[],
  target: FileSource,
): Promise<StoredTable> {
  const { session, monitor } = run;
  const { path, format } = target;
  const isCsv = format === 'csv';
  const options = { ...target.options, ...(isCsv && TIMESTAMPS) };
  // CSV has no arrays, so they are written as JSON.
  const written = fields.map(({ name, type }): Field => ({
    name,
    type: isCsv && !isScalar(type) ? 'text' : type,
  }));
  const plain = fields.map((_, i) => `c${i}`);
  const items = plain.map((name, i) =>
    written[i]!.type === fields[i]!.type ? name : `to_json(${name})`,
  );
  const named = renamed(
    select(renamed(rows, plain), items),
    fields.map(({ name }) => name),
  );
  await atPath(path, session.run(writeFiles(named, { ...target, options }), monitor.watch()));

  const schema = written.map(({ name, type }) => `${quoteName(name)} ${typeName(type)}`).join(', ');
  const files = readFiles(
    { ...target, options: { ...options, ...(isCsv && { multiLine: 'true' }) } },
    schema,
  );
  const place = isCsv ? 'monotonically_increasing_id()' : '_metadata.row_index';
  const placed = select(files, ['*', '_metadata.file_name', place]);
  await session.run(createView('_written', renamed(placed, [...plain, 'file', 'place'])));
  const first = `SELECT ${plain.join(', ')} FROM _written ORDER BY file, place LIMIT ${SHOWN_ROWS}`;
  const result = await run.storeQuery('result', written, first, 'Read back the first rows');

  const [[total]] = (await run.rows(
    'SELECT count(*) FROM _written',
    ['integer'],
    'Count the rows written',
  )) as [[number]];
  const shown =
    total > result.rows ? ` Only the first ${plural(result.rows, 'row')} are shown here.` : '';
  run.notice({
    code: 'written-to-cluster',
    message: `Wrote ${plural(total, 'row')} to ${path}.${shown}`,
  });
  return result;
}

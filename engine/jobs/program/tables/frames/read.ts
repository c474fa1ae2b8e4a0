// Files as a frame, by Spark's rules. Its types are certain before the program hears of them.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { batchRows } from '../../../../columns/values.ts';
import { isSet } from '../../../../expressions/documents/options.ts';
import { castTo } from '../../../../expressions/index.ts';
import { literal } from '../../../../expressions/tree.ts';
import type { InputFile } from '../../../../formats/csv/index.ts';
import { sourceOf, type FileInput, type InputTable } from '../../../../formats/index.ts';
import {
  folderColumns,
  openSparkText,
  withSurveyedTypes,
  type SparkTextRequest,
} from '../../../../formats/spark-text/open.ts';
import {
  castsAsRead,
  hasPlainOptions,
  inSparksOrder,
  isPlainJson,
} from '../../../../formats/spark-text/plain-json.ts';
import { sparkTextSource, surveySplit } from '../../../../formats/spark-text/source.ts';
import type { SparkText } from '../../../../formats/spark-text/table.ts';
import { isStagelightError, StagelightError } from '../../../../model/errors.ts';
import type { SqlField, SqlType } from '../../../../model/sql-type.ts';
import { newField, reference } from '../../../../plan/logical/columns.ts';
import type { LogicalPlan, PlanOf, Query } from '../../../../plan/logical/logical.ts';
import { project } from '../../../../plan/logical/nodes.ts';
import { nodesOf } from '../../../../plan/logical/traversal.ts';
import type { Session } from '../../../../session/index.ts';
import { sameName } from '../../../../sql/bind/scope.ts';
import type { JobHost } from '../../../kind.ts';
import { namePattern, type ProgramPaths } from '../../paths.ts';
import type { ReadStep } from './protocol.ts';

export interface Surroundings {
  session: Session;
  paths: ProgramPaths;
  host: JobHost;
  /** The names of the run's own tables. */
  given: string[];
  /** An empty folder, which lasts as long as the program. */
  newFolder(): string;
}

/** Less than this is surveyed on the spot, which is quicker than a job. */
const SMALL_BYTES = 2 ** 18;

/** A folder's files, named from there down. Only the folders of partitions count, unless all do. */
function filesIn(path: string, prefix: string, isRecursive: boolean): InputFile[] {
  const names = readdirSync(path).filter((name) => !/^(\.|_(?!.*=))/.test(name));
  return names.sort().flatMap((name) => {
    const inner = join(path, name);
    if (!statSync(inner).isDirectory()) return { path: inner, name: prefix + name };
    if (isRecursive) return filesIn(inner, '', true);
    return name.includes('=') ? filesIn(inner, `${prefix}${name}/`, false) : [];
  });
}

function findFiles({ paths: wanted, options }: ReadStep, paths: ProgramPaths): InputFile[] {
  const isRecursive = /true/i.test(options.recursivefilelookup ?? '');
  const pattern = namePattern(options.pathglobfilter ?? '*');
  try {
    return wanted
      .flatMap((path) => paths.find(path))
      .flatMap((one) =>
        statSync(one.path).isDirectory() ? filesIn(one.path, '', isRecursive) : one,
      )
      .filter(({ name }) => pattern.test(name.replace(/.*\//, '')));
  } catch (error) {
    // Programs catch this as an AnalysisException.
    throw isStagelightError(error) ? new StagelightError('invalid-job', error.message) : error;
  }
}

/** Adds a table under a name that no other has, and gives its rows. */
export function addedTable(session: Session, name: string, table: InputTable) {
  let free = name;
  for (let n = 2; Object.hasOwn(session.tables, free); n++) free = `${name} (${n})`;
  session.addTable(free, table);
  return session.table(free).root as PlanOf<'scan'>;
}

async function survey(table: SparkText, name: string, session: Session, line?: number) {
  if (sparkTextSource.statistics(table).bytes < SMALL_BYTES) {
    const scan = { columns: [], filters: [] };
    return sparkTextSource.splits(table, scan, SMALL_BYTES).map(surveySplit);
  }
  const root = addedTable(session, `the types of ${name}`, { ...table, surveys: true });
  const plan = () => ({ root, subqueries: [] });
  const { batches } = await session.collect({ plan, name: 'Infer the schema', line });
  return batches.flatMap(batchRows).map(([json]) => JSON.parse(json as string) as SqlType);
}

/** The columns of `schema`, by their names. Those that the rows lack are NULL. */
function withSchema(rows: LogicalPlan, schema: SqlField[], safe = false): LogicalPlan {
  const values = schema.map(({ name, type }) => {
    const field = rows.fields.find((one) => sameName(one.name, name));
    return field ? castTo(reference(field), type, safe) : literal(null, type);
  });
  return project(
    rows,
    values,
    schema.map(({ name }) => name),
  );
}

/** Gives nothing if the files turn out not to be plain. */
async function plainJson(
  { options, files, schema }: SparkTextRequest,
  name: string,
  { session, host }: Surroundings,
  line?: number,
): Promise<LogicalPlan | undefined> {
  try {
    const guess = await host.open(files, { format: 'json', encoding: 'utf-8' }, session.signal);
    if (!isPlainJson(guess, options)) return undefined;
    const { table } = addedTable(session, name, { kind: 'text', reading: guess });
    await confirmedTable(session, table, line);
    const { reading } = session.tables[table] as FileInput;
    if (!isPlainJson(reading, options)) return undefined;
    session.addTable(table, { kind: 'text', reading: inSparksOrder(reading) });
    const rows = session.table(table).root;
    const fits = (wanted: SqlField) =>
      rows.fields.every(
        (found) =>
          !sameName(found.name, wanted.name) ||
          (found.name === wanted.name && castsAsRead(found.type, wanted.type)),
      );
    if (!schema) return rows;
    const isLenient = !options.has('mode') && !schema.some((f) => f.name === '_corrupt_record');
    return isLenient && schema.every(fits) ? withSchema(rows, schema, true) : undefined;
  } catch (error) {
    const isOdd = isStagelightError(error) && /invalid-input|limit-exceeded/.test(error.code);
    if (isOdd) return undefined;
    throw error;
  }
}

export async function readFiles(
  step: ReadStep,
  schema: SqlField[] | undefined,
  around: Surroundings,
  line?: number,
  /** In place of the step's paths. */
  lines?: InputFile,
): Promise<LogicalPlan> {
  const { session, host, paths } = around;
  const { format } = step;
  const given = step.paths.length === 1 ? paths.tableOf(step.paths[0]!) : undefined;
  // A sample, or another run's result, has no files, and its columns already have their types.
  if (given && session.tables[given]!.kind !== 'text' && !existsSync(paths.place(step.paths[0]!))) {
    const rows = await confirmedTable(session, given, line);
    const names = format === 'csv' ? schema?.map(({ name }) => name) : [];
    return withSchema(project(rows, rows.fields.map(reference), names), schema ?? rows.fields);
  }
  const files = lines ? [lines] : findFiles(step, paths);
  const name = step.paths[0]?.replace(/\/+$/, '').replace(/.*\//, '') ?? 'lines';
  if (files.length === 0 && !schema && format !== 'text') {
    const message = `${step.paths.join(', ')} holds no files, so there is no schema to infer.`;
    throw new StagelightError('invalid-job', message);
  }
  if (format === 'parquet' && files.length > 0) {
    const reading = await host.open(files, { format }, session.signal);
    const rows = addedTable(session, name, { kind: 'text', reading });
    const folders = folderColumns(files, schema).fields;
    const isOwn = (field: SqlField) => !folders.some((one) => sameName(one.name, field.name));
    return withSchema(rows, [...(schema ?? rows.fields).filter(isOwn), ...folders]);
  }
  const options = new Map(Object.entries(step.options));
  let folder: string | undefined;
  const context = {
    limits: host.limits,
    get folder() {
      return (folder ??= around.newFolder());
    },
  };
  const request = {
    format: format === 'parquet' ? 'text' : format,
    options,
    files,
    schema,
  } as const;
  let table = await openSparkText(request, context);
  const isLarge = sparkTextSource.statistics(table).bytes >= SMALL_BYTES;
  const plain =
    format === 'json' &&
    isLarge &&
    hasPlainOptions(options) &&
    (await plainJson(request, name, around, line));
  if (plain) return plain;
  if (!schema && (format === 'json' || (format === 'csv' && isSet(options, 'inferSchema'))))
    table = withSurveyedTypes(table, await survey(table, name, session, line));
  return addedTable(session, name, table);
}

export function filesOf({ root, subqueries }: Query, { session, paths }: Surroundings): string[] {
  const files = [root, ...subqueries]
    .flatMap((plan) => nodesOf(plan))
    .flatMap((node): InputFile[] => {
      const table = node.kind === 'scan' ? session.tables[node.table] : undefined;
      if (table?.kind === 'text') return table.reading.files;
      return table?.kind === 'spark-text' ? table.files.map(({ original }) => original) : [];
    });
  return [...new Set(files.map((file) => paths.uriOf(file).replace(/^file:/, '$&//')))];
}

/** Reading every column once settles what was only guessed of a table. */
export async function confirmedTable(session: Session, name: string, line?: number) {
  const table = session.tables[name]!;
  const { guesses } = sourceOf(table);
  const { fields } = session.table(name).root;
  if (guesses && !guesses.isSettled(table, { columns: [...fields.keys()], filters: [] })) {
    const plan = () => {
      const { root: input } = session.table(name);
      const calls = input.fields.map(({ id }) => {
        return { name: 'count' as const, args: [id], distinct: false, type: 'integer' as const };
      });
      const counts = input.fields.map((field) => newField({ ...field, type: 'integer' }));
      const root: LogicalPlan = { kind: 'aggregate', input, keys: [], calls, fields: counts };
      return { root, subqueries: [] };
    };
    await session.collect({ plan, name: 'Infer the schema', line });
  }
  return session.table(name).root;
}

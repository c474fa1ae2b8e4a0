import { blankColumns, type InputFile } from '../../formats/csv/index.ts';
import type { Reading } from '../../formats/files.ts';
import { tableFields, type InputTable, type Tables } from '../../formats/index.ts';
import type { Job } from '../../model/job.ts';
import type { ReadOptions } from '../../model/reading.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import { clusterLines } from '../../model/spark.ts';
import type { SqlField } from '../../model/sql-type.ts';
import type { Session } from '../../session/index.ts';
import { matchRoles, planJob, readsLines } from '../index.ts';
import type { JobHost, PlannedJob, JobResults, Terminal } from '../kind.ts';
import { kindOf } from '../plan-job.ts';

export interface JobRequest {
  job: Job;
  tables: Record<string, InputTable | { kind: 'files'; files: InputFile[]; read?: ReadOptions }>;
  params?: Record<string, unknown>;
  /** For each role, the column that plays it. */
  columns?: Record<string, string>;
  settings?: RunSettings;
  /** Without it, a program sees only `tables`, and saves files among its results. */
  terminal?: Terminal;
  /** False runs the plan as it was written. */
  optimize?: boolean;
}

export interface TableReader {
  open(files: InputFile[], read?: ReadOptions): Promise<Reading>;
  /** The same files, read as lines. */
  reopenAsLines(reading: Reading): Promise<Reading>;
  /** Reads every value, so that the types are final. */
  confirm(reading: Reading): Promise<Reading>;
}

export function planRequest(
  request: JobRequest,
  { tables, views }: Pick<Session, 'tables'> & Partial<Pick<Session, 'views'>>,
  fieldsOf = tableFields,
): PlannedJob {
  const { job, params = {}, columns = {}, optimize, terminal } = request;
  const fields = Object.entries(tables).map(([name, table]) => [name, fieldsOf(table)] as const);
  return planJob(job, {
    tables: Object.fromEntries(fields),
    views,
    params,
    columns,
    optimize,
    terminal,
  });
}

/** The driver of a request's kind of job. */
export function jobDriver(request: JobRequest, host: JobHost) {
  return (session: Session): Promise<JobResults> => {
    let latest: { tables: Tables; views: Session['views']; plan: PlannedJob } | undefined;
    const plan = () => {
      const { tables, views } = session;
      if (latest?.tables !== tables || latest.views !== views)
        latest = { tables, views, plan: planRequest(request, session) };
      return latest.plan;
    };
    return kindOf(request.job).run(session, plan, host);
  };
}

function canPlan(...args: Parameters<typeof planRequest>): boolean {
  try {
    planRequest(...args);
    return true;
  } catch {
    return false;
  }
}

/** The fields if every column that is not yet confirmed were to turn out as text. */
function widestFields(table: InputTable): SqlField[] {
  if (table.kind !== 'text' || table.reading.format) return tableFields(table);
  const { fields, columns } = table.reading;
  return fields.map((field, i) => (columns[i]!.confirmed ? field : { ...field, type: 'text' }));
}

function isConfirmed(reading: Reading): boolean {
  if (reading.format) return reading.rows !== undefined;
  return reading.columns.every((column) => column.confirmed);
}

async function openTable(
  table: JobRequest['tables'][string],
  asLines: boolean,
  reader: TableReader,
): Promise<InputTable> {
  if (table.kind === 'files') {
    const read = asLines ? { ...table.read, format: 'lines' } : table.read;
    return { kind: 'text', reading: await reader.open(table.files, read) };
  }
  if (table.kind === 'cluster' && asLines) return clusterLines(table);
  if (table.kind !== 'text' || !asLines || table.reading.options.format === 'lines') return table;
  return { ...table, reading: await reader.reopenAsLines(table.reading) };
}

/** Read options that give a table with no rows, and so no types of its own, those of the roles. */
function typesOfRoles({ job, columns = {} }: JobRequest, fields: SqlField[]): ReadOptions {
  const typed = Object.entries(matchRoles(job, fields, columns)).flatMap(([role, { column }]) => {
    const { type } = job.header.roles[role]!;
    return type && column !== undefined ? [[`type.${column}`, type] as const] : [];
  });
  return Object.fromEntries(typed);
}

/** Opens a request's tables, so that the job is never refused for a type that is only a guess. */
export async function prepareTables(request: JobRequest, reader: TableReader): Promise<Tables> {
  const { job, columns = {} } = request;
  kindOf(job).check?.(job);
  const tables: Tables = {};
  for (const [name, table] of Object.entries(request.tables)) {
    tables[name] = await openTable(table, name === 'input' && readsLines(job, columns), reader);
  }
  for (const [name, table] of Object.entries(tables)) {
    if (table.kind !== 'text' || isConfirmed(table.reading)) continue;
    if (canPlan(request, { tables })) break;
    // A column that is blank in the sample opens as text, and may turn out as anything. JSON may gain any.
    const { reading } = table;
    if (
      reading.format ||
      blankColumns(reading).length > 0 ||
      canPlan(request, { tables }, widestFields)
    ) {
      tables[name] = { ...table, reading: await reader.confirm(reading) };
    }
  }
  const { input } = tables;
  if (input?.kind === 'text' && !input.reading.format && input.reading.rows === 0) {
    const { files, options, fields } = input.reading;
    const read = { ...typesOfRoles(request, fields), ...options };
    tables.input = { ...input, reading: await reader.open(files, read) };
  }
  return tables;
}

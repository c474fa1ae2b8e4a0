// The harness as a program of its own, between standard input and output.
//
//   into a mapper      one row per line: a JSON array in column order, or an object by name
//   out of a mapper    sort key, tab, key as JSON, tab, value as JSON
//   out of a reducer   one row per line, as a JSON object
import type { SqlField } from '../../../model/sql-type.ts';
import { describeFailure } from './failure.ts';
import { createHarness } from './harness.ts';
import {
  NO_RUNS,
  SCRIPT_FILE,
  type Harness,
  type Host,
  type Json,
  type Report,
  type Row,
  type KeyRuns,
  type ScriptModule,
} from './protocol.ts';
import { PLAIN } from './representation.ts';
import { sortKey } from './sort-key.ts';
import { StandardStreams } from './standard-streams.ts';

export interface StreamingJob {
  role: 'mapper' | 'combiner' | 'reducer';
  /**
   * Hadoop reads counters from standard error. Spark does not, so there they travel among the
   * pairs and rows, as `["report", Report]`; and its mapper is given every value as text.
   */
  platform: 'hadoop' | 'spark';
  combine: boolean;
  fields: SqlField[];
  params: Record<string, unknown>;
  /** The compiled script, line by line. */
  code: string[];
}

/** Sorts before the sort key of any pair. */
const REPORT_KEY = '0';

function fromText(value: Json, { type }: SqlField): Json {
  if (typeof value !== 'string') return value;
  if (type === 'boolean') return value === 'true';
  if (type === 'integer') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  return type === 'number' && Number.isFinite(Number(value)) ? Number(value) : value;
}

function parseRecord(line: string, fields: SqlField[]): Json[] {
  try {
    const record = JSON.parse(line) as Json[] | Row;
    if (typeof record === 'object') {
      return fields.map(
        ({ name }, i) => (Array.isArray(record) ? record[i] : record[name]) ?? null,
      );
    }
  } catch {
    // Refused below, as is JSON of another shape.
  }
  throw new Error(`The mapper reads one JSON record per line, not: ${line.slice(0, 200)}`);
}

function mapInput(harness: Harness, streams: StandardStreams, { fields, platform }: StreamingJob) {
  for (let lines; (lines = streams.readLines()).length > 0;) {
    const records = lines.map((line) => parseRecord(line, fields));
    const columns = fields.map((field, i) =>
      records.map((record) => (platform === 'spark' ? fromText(record[i]!, field) : record[i]!)),
    );
    harness.map({ length: records.length, columns });
  }
  harness.flush();
}

function readRuns(streams: StandardStreams): KeyRuns {
  for (let lines; (lines = streams.readLines()).length > 0;) {
    const groups: [string, string[]][] = [];
    for (const line of lines) {
      const [order, key, value] = line.split('\t');
      if (value === undefined)
        throw new Error(`This is no line of a mapper: ${line.slice(0, 200)}`);
      const last = groups[groups.length - 1];
      if (order === REPORT_KEY) streams.writeLine(value);
      else if (last && last[0] === key) last[1].push(value);
      else groups.push([key!, [value]]);
    }
    const runs = groups.map(([key, values]) => `${key},[${values.join()}]`);
    if (runs.length > 0) return `[${runs.join()}]`;
  }
  return NO_RUNS;
}

function hostOver(streams: StandardStreams): Host {
  return {
    writePairs({ keys, counts, values }) {
      let at = 0;
      keys.forEach((key, i) => {
        const start = `${sortKey(key)}\t${JSON.stringify(key)}\t`;
        for (const end = at + counts[i]!; at < end; at++) {
          streams.writeLine(start + JSON.stringify(values[at]));
        }
      });
    },
    readRuns: () => readRuns(streams),
    writeRows: (rows) => rows.forEach((row) => streams.writeLine(JSON.stringify(row))),
  };
}

const oneLine = (text: string) => text.replace(/[\r\n]+/g, ' ');

function writeReport(report: Report, streams: StandardStreams, { role, platform }: StreamingJob) {
  if (platform === 'spark') {
    const line = JSON.stringify(['report', report]);
    streams.writeLine(role === 'reducer' ? line : `${REPORT_KEY}\tnull\t${line}`);
    return;
  }
  for (const line of report.log) streams.writeError(`log: ${oneLine(line)}`);
  for (const [name, amount] of report.counters) {
    // Commas separate the parts of this line.
    streams.writeError(`reporter:counter:Stagelight,${oneLine(name).replace(/,/g, ';')},${amount}`);
  }
}

export async function run(job: StreamingJob): Promise<void> {
  // Imported this way, the program runs whether Node takes it for a module or for a script.
  const streams = new StandardStreams(await import('node:fs'));
  const { role, params, combine, fields, code } = job;
  let harness: Harness | undefined;
  try {
    const module = globalThis.eval(
      `${code.join('\n')}\n//# sourceURL=${SCRIPT_FILE}`,
    ) as ScriptModule;
    const columns = fields.map(({ name }) => name);
    harness = createHarness(module, { params, combine, columns }, hostOver(streams), PLAIN);
    if (role === 'mapper') mapInput(harness, streams, job);
    else if (role === 'combiner') harness.combine();
    else harness.reduce();
    writeReport(harness.report(), streams, job);
    streams.flush();
  } catch (error) {
    // A reader that has had enough, such as `head`, is no failure of the script.
    if ((error as NodeJS.ErrnoException | null)?.code === 'EPIPE') return;
    streams.writeError(describeFailure(error, harness?.whereabouts() ?? '').message);
    process.exitCode = 1;
  }
}

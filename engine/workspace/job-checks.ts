import { functionHelp } from '../expressions/index.ts';
import { tableFields } from '../formats/index.ts';
import { matchRoles, planJob, readsLines, tableNames } from '../jobs/index.ts';
import type { FunctionHelp, JobCheck, JobFit } from '../model/api/jobs.ts';
import type { ProgramMethod } from '../model/api/programs.ts';
import { isStagelightError, reportError, StagelightError } from '../model/errors.ts';
import { isProgram, type Job } from '../model/job.ts';
import { describeFields, sqlFields, type SqlField } from '../model/sql-type.ts';
import { callHelp } from '../sql/index.ts';
import type { Datasets } from './datasets.ts';
import type { Facilities } from './facilities.ts';
import type { Invocations, OrderRequest } from './invocations.ts';
import type { Jobs } from './jobs.ts';
import { programMethods } from './programs/methods.ts';
import { fitsAsSample, programTables } from './programs/tables.ts';

const LINE_FIELDS: SqlField[] = [{ name: 'line', type: 'text' }];

function plans(job: Job, fields: SqlField[], isText: boolean): boolean {
  try {
    const input = isText && readsLines(job, {}) ? LINE_FIELDS : fields;
    planJob(job, { tables: { input }, params: {}, columns: {} });
    return true;
  } catch (error) {
    if (isStagelightError(error)) return false;
    throw error;
  }
}

/** What can be said about a job without running it. */
export class JobChecks {
  constructor(
    private readonly facilities: Facilities,
    private readonly datasets: Datasets,
    private readonly jobs: Jobs,
    private readonly invocations: Invocations,
  ) {}

  functions(): FunctionHelp[] {
    const calls = callHelp().map(({ name, signature, help }) => ({ name, signature, help }));
    return [...functionHelp(), ...calls];
  }

  methods(kind: 'program' | 'python'): ProgramMethod[] {
    return programMethods(kind);
  }

  /** Works out as much as it can, and gives the first fault as part of the answer. */
  async check(request: OrderRequest): Promise<JobCheck> {
    const check: JobCheck = { tables: [], inputFields: {}, roles: {}, stages: [], fields: [] };
    try {
      check.inputFields = Object.fromEntries(
        Object.entries(request.inputs).map(([table, id]) => [table, this.datasets.get(id).fields]),
      );
      const { job } = this.invocations.jobOf(request);
      Object.assign(check, { kind: job.kind, header: job.header });
      const prepared = await this.invocations.prepareSoon(await this.invocations.order(request));
      for (const [name, table] of Object.entries(prepared?.tables ?? {})) {
        // A job that reads lines is still offered the file's columns for its roles.
        const asLines = name === 'input' && readsLines(job, request.columns);
        if (!asLines) check.inputFields[name] = describeFields(tableFields(table));
      }
      check.tables = isProgram(job.kind)
        ? programTables(job.kind, job, request.args ?? request.params.args, this.datasets.list())
        : tableNames(job);
      check.roles = matchRoles(job, sqlFields(check.inputFields.input ?? []), request.columns);
      if (!prepared)
        throw new StagelightError('unavailable', 'The dataset is still being prepared.');
      return { ...check, ...(await this.facilities.engine.explain(prepared)) };
    } catch (error) {
      if (!isStagelightError(error) || error.code === 'invalid-request') throw error;
      return { ...check, error: reportError(error) };
    }
  }

  /** The jobs that run on a dataset as they are, or would once their roles are chosen. */
  fitting(dataset: string): JobFit[] {
    const fields = sqlFields(this.datasets.get(dataset).fields);
    const { origin, reading } = this.datasets.detail(dataset);
    const format = reading?.settings.find(({ key }) => key === 'format')?.value;
    const isText = origin !== 'run' && format !== 'parquet';
    const fits = this.jobs.all().flatMap(({ summary, job }) => {
      if (isProgram(job.kind)) {
        const columns = fields.map(({ name }) => name);
        const mayRun = job.kind !== 'python' || this.facilities.allowPython;
        const fits = mayRun && isText && fitsAsSample(job, columns, format === 'lines');
        return fits ? { fit: { job: summary, roles: {}, matched: true }, named: 0 } : [];
      }
      const roles = matchRoles(job, fields, {});
      const matches = Object.values(roles);
      const matched = plans(job, fields, isText);
      const open = matches.filter(({ column }) => column === undefined);
      const playable = open.length > 0 && open.every(({ candidates }) => candidates.length > 0);
      if (!matched && !(playable && matches.length <= fields.length)) return [];
      return { fit: { job: summary, roles, matched }, named: matches.length - open.length };
    });
    return fits
      .sort((a, b) => Number(b.fit.matched) - Number(a.fit.matched) || b.named - a.named)
      .map(({ fit }) => fit);
  }
}

import type { Job } from '../model/job.ts';
import type { SqlField } from '../model/sql-type.ts';
import type { Query } from '../plan/logical/logical.ts';
import { scan } from '../plan/logical/nodes.ts';
import { optimize } from '../plan/optimizer/index.ts';
import { relationOf, sameName, type Relation } from '../sql/bind/scope.ts';
import { parseSql, planSql, tablesRead } from '../sql/index.ts';
import { refuse } from '../sql/refusal.ts';
import { applyRoles, checkRoleNames } from './apply-roles.ts';
import { planKMeans } from './k-means-job.ts';
import type { RoleColumns } from './match-roles.ts';
import { ParameterValues } from './parameters.ts';

export interface JobInputs {
  tables: Record<string, SqlField[]>;
  /** JSON values, or text to be read as the parameter's declared type. */
  params?: Record<string, unknown>;
  columns?: RoleColumns;
  optimize?: boolean;
}

const INPUT = 'input';

/** The tables that a job must be given. Throws if its SQL does not parse. */
export function tableNames(job: Job): string[] {
  if (job.kind !== 'sql') return [INPUT];
  const names = tablesRead(parseSql(job.source, job.bodyOffset));
  return names.map((name) => (sameName(name, INPUT) ? INPUT : name));
}

function relationsOf(job: Job, { tables, columns = {} }: JobInputs): Map<string, Relation> {
  checkRoleNames(job, columns);
  return new Map(
    Object.entries(tables).map(([table, fields]) => {
      const plan = scan(table, fields);
      return [table, sameName(table, INPUT) ? applyRoles(job, plan, columns) : relationOf(plan)];
    }),
  );
}

function bindJob(job: Job, inputs: JobInputs): Query {
  const { params = {} } = inputs;
  const tables = relationsOf(job, inputs);
  if (job.kind === 'sql') {
    const values = new ParameterValues(job.header.params, params);
    const parameter = values.literal.bind(values);
    const query = planSql(job.source, job.bodyOffset, { tables, parameter });
    values.refuseUnused();
    return query;
  }

  const input = [...tables].find(([name]) => sameName(name, INPUT))?.[1].plan;
  if (!input) refuse('This job reads the table `input`. Give it a file without a table name.');
  if (job.kind === 'k-means') return { root: planKMeans(job, input, params), subqueries: [] };
  const values = new ParameterValues(job.header.params, params);
  // There is no telling which parameters a script reads, unless it declares some.
  if (Object.keys(job.header.params).length > 0) values.refuseUnused();
  const script = { source: job.source, params: values.json() };
  return { root: { kind: 'script', input, ...script, fields: [] }, subqueries: [] };
}

/** Checks a job against its tables, roles and parameters, and gives the plan to run. */
export function planJob(job: Job, inputs: JobInputs): Query {
  const query = bindJob(job, inputs);
  return inputs.optimize === false ? query : optimize(query);
}

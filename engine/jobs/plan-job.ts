import type { Job } from '../model/job.ts';
import type { SqlField } from '../model/sql-type.ts';
import { scan } from '../plan/logical/nodes.ts';
import { optimize } from '../plan/index.ts';
import { relationOf, sameName, type BoundRelation } from '../sql/bind/scope.ts';
import { applyRoles, checkRoleNames } from './apply-roles.ts';
import { kMeansJob } from './k-means/index.ts';
import { INPUT, type JobDefinition, type PlanInputs, type PlannedJob } from './kind.ts';
import type { RoleColumns } from './match-roles.ts';
import { pythonProgram, typeScriptProgram } from './program/index.ts';
import { scriptJob } from './script/index.ts';
import { sqlJob } from './sql/index.ts';

export interface JobInputs {
  tables: Record<string, SqlField[]>;
  /** JSON values, or text to be read as the parameter's declared type. */
  params?: Record<string, unknown>;
  columns?: RoleColumns;
  views?: PlanInputs['views'];
  terminal?: PlanInputs['terminal'];
  optimize?: boolean;
}

const KINDS: Record<Job['kind'], JobDefinition> = {
  sql: sqlJob,
  script: scriptJob,
  'k-means': kMeansJob,
  program: typeScriptProgram,
  python: pythonProgram,
};

export function kindOf(job: Job): JobDefinition {
  return KINDS[job.kind];
}

/** The tables that a job must be given. Throws if its SQL does not parse. */
export function tableNames(job: Job): string[] {
  return kindOf(job).tables?.(job) ?? [INPUT];
}

function relationsOf(job: Job, { tables, columns = {} }: JobInputs): Map<string, BoundRelation> {
  checkRoleNames(job, columns);
  return new Map(
    Object.entries(tables).map(([table, fields]) => {
      const plan = scan(table, fields);
      return [table, sameName(table, INPUT) ? applyRoles(job, plan, columns) : relationOf(plan)];
    }),
  );
}

/** Checks a job against its tables, roles and parameters, and gives the plan to run. */
export function planJob(job: Job, inputs: JobInputs): PlannedJob {
  const { params = {}, views, terminal } = inputs;
  const planned = kindOf(job).plan(job, {
    tables: relationsOf(job, inputs),
    views,
    params,
    terminal,
  });
  return inputs.optimize === false ? planned : { ...planned, ...optimize(planned) };
}

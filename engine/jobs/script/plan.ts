import type { Job } from '../../model/job.ts';
import { inputOf, type PlanInputs, type PlannedJob } from '../kind.ts';
import { ParameterValues } from '../parameters.ts';

export interface ScriptSpec {
  /** The job's whole source, so that errors give its line numbers. */
  source: string;
  params: Record<string, unknown>;
}

/** Its query gives the rows that `map` is called with. */
export type ScriptPlan = PlannedJob & ScriptSpec;

/** The script with its parameters checked and their defaults filled in. */
export function scriptOf(job: Job, params: Record<string, unknown>): ScriptSpec {
  const values = new ParameterValues(job.header.params, params);
  // There is no telling which parameters a script reads, unless it declares some.
  if (Object.keys(job.header.params).length > 0) values.refuseUnused();
  return { source: job.source, params: values.json() };
}

export function planScript(job: Job, inputs: PlanInputs): ScriptPlan {
  return { root: inputOf(inputs), subqueries: [], ...scriptOf(job, inputs.params), fields: [] };
}

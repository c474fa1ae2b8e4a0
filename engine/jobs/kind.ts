import type { Execution } from '../backends/backend.ts';
import type { ClusterRun } from '../backends/spark/jobs/cluster-run.ts';
import type { Views } from '../backends/spark/sql/views.ts';
import { refuse } from '../sql/refusal.ts';
import type { InputFile } from '../formats/csv/index.ts';
import type { Reading } from '../formats/files.ts';
import type { ReadOptions } from '../model/reading.ts';
import type { StoredTable } from '../formats/stored/stored-table.ts';
import type { Job } from '../model/job.ts';
import type { Limits } from '../model/limits.ts';
import type { SqlField } from '../model/sql-type.ts';
import type { LogicalPlan, Query } from '../plan/logical/logical.ts';
import type { Session } from '../session/index.ts';
import type { Catalog } from '../sql/bind/context.ts';
import { sameName } from '../sql/bind/scope.ts';

/** A job that has been checked against its tables, roles and parameters. Its query is what it reads. */
export interface PlannedJob extends Query {
  /** Of its result; none if only running it can tell. */
  fields: SqlField[];
}

/** `result` comes first. */
export type JobResults = { result: StoredTable } & Record<string, StoredTable>;

/** For a program that is run as a command: its paths are the machine's, and it prints for real. */
export interface Terminal {
  /** What its paths are relative to. */
  folder: string;
  /** The program's own file. */
  path?: string;
  print: (stream: 'stdout' | 'stderr', text: string) => void;
}

export interface PlanInputs extends Pick<Catalog, 'tables' | 'views'> {
  terminal?: Terminal;
  /** JSON values, or text to be read as the parameter's declared type. */
  params: Record<string, unknown>;
}

/** What the engine allows jobs. */
export interface JobHost {
  trustScripts: boolean;
  allowPython: boolean;
  limits: Limits;
  /** Finds out how to read files that a job comes upon as it runs. */
  open(files: InputFile[], read: ReadOptions | undefined, signal: AbortSignal): Promise<Reading>;
}

/** For a kind of job that Spark cannot run from its plans alone. */
export interface SparkDriver<Plan extends PlannedJob> {
  /** Refuses the job before anything is sent to the cluster. */
  check?(host: JobHost): void;
  /** The SQL that Spark would be sent, for display. */
  sql(plan: Plan, views: Views): string;
  run(cluster: ClusterRun, plan: Plan, session: Session, host: JobHost): Promise<JobResults>;
}

/** A kind of job: how its source becomes a plan, and the driver that runs it in a session. */
export interface JobDefinition<Plan extends PlannedJob = PlannedJob> {
  /** The tables that it must be given, if not just `input`. */
  tables?(job: Job): string[];
  /** Refuses a source that cannot run, before any table is opened. */
  check?(job: Job): void;
  /** Refuses the whole kind, where the engine does not allow it. */
  permit?(host: JobHost): void;
  /** Its driver is the user's code, so only running it shows its stages. */
  isOpaque?: boolean;
  /** Its query is optimised afterwards. */
  plan(job: Job, inputs: PlanInputs): Plan;
  /** `plan` gives the job as planned over the session's tables at that moment. */
  run(session: Session, plan: () => Plan, host: JobHost): Promise<JobResults>;
  /** Loaded on first use. Without it, `run` is given a session on Spark. */
  spark?(): Promise<SparkDriver<Plan>>;
  /** For a kind that goes to Spark as an application of its own, and needs no session there. */
  submit?(execution: Execution, plan: Plan): Promise<JobResults>;
}

export const INPUT = 'input';

/** The rows of the table `input`, under their roles. */
export function inputOf({ tables }: PlanInputs): LogicalPlan {
  const input = [...tables].find(([name]) => sameName(name, INPUT))?.[1].plan;
  return input ?? refuse('This job reads the table `input`. Give it a file without a table name.');
}

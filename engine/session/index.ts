// A session runs any number of plans on one back end, and owns what they share: the workers, views,
// persisted rows and broadcasts. All of that ends with it.
//
// A driver is ordinary code that submits plans and looks at their rows. Each plan is a job, with an
// id in the events. A driver submits a function that makes the plan, because reading a table can
// change its columns' types: the job is then planned and run again, and the driver never sees rows
// that were read under a wrong guess.
import type { Backend, BackendJob, Execution, JobOutput } from '../backends/backend.ts';
import type { CallStages } from '../backends/local/call-stages.ts';
import type { RunEventBody } from '../model/events.ts';
import { StagelightError } from '../model/errors.ts';
import { refuse } from '../sql/refusal.ts';
import { tableFields, type InputTable, type Tables } from '../formats/index.ts';
import type { StoredTable } from '../formats/stored/stored-table.ts';
import type { Notice } from '../model/notice.ts';
import type { RunSettings } from '../model/run-settings.ts';
import type { Broadcast } from '../operators/operator.ts';
import type { Query } from '../plan/logical/logical.ts';
import { scan } from '../plan/logical/nodes.ts';
import { optimize } from '../plan/index.ts';
import type { Catalog } from '../sql/bind/context.ts';
import { relationOf, sameName } from '../sql/bind/scope.ts';
import { planSql } from '../sql/index.ts';
import { quoted } from '../sql/near-miss.ts';

export interface Submission {
  /** Makes the plan from the session's tables as they are at that moment. */
  plan: () => Query;
  /** What the job and its last stage are called. */
  name?: string;
  /** Where a program asked for it. */
  line?: number;
}

/** One with our own workers also runs stages that a driver has cut itself. */
type SessionBackend = Backend & { callStages?(): CallStages };
type SessionExecution = Pick<Execution, 'settings' | 'folder' | 'emit' | 'signal'>;
type JobStart = Omit<Extract<RunEventBody, { type: 'job-started' }>, 'type' | 'job'>;

export interface StoredRows {
  table: StoredTable;
  /** What the tasks of the last stage reported, in their order. */
  reports: unknown[];
  /** A plan that reads the rows again, in the partitions of those tasks. */
  again: Query;
}

export class Session {
  readonly settings: RunSettings;
  /** In which each result has a folder of its name. */
  readonly folder: string;
  /** The run was cancelled, or is over its time. */
  readonly signal: AbortSignal;
  private viewPlans: NonNullable<Catalog['views']> = new Map();
  private jobs = 0;
  private handles = 0;
  /** Jobs run one at a time, in the order of their submission. */
  private latest: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly backend: SessionBackend,
    private readonly execution: SessionExecution,
  ) {
    this.settings = execution.settings;
    this.folder = execution.folder;
    this.signal = execution.signal;
  }

  /** The tables as they are now known to read. It is replaced, never changed. */
  get tables(): Tables {
    return this.backend.tables;
  }

  /** Likewise replaced, so a view keeps the views that it was made over. */
  get views(): NonNullable<Catalog['views']> {
    return this.viewPlans;
  }

  /** Without a plan, drops the view. */
  setView(name: string, plan?: () => Query): void {
    const others = [...this.viewPlans].filter(([view]) => !sameName(view, name));
    this.viewPlans = new Map(plan ? [...others, [name, plan]] : others);
  }

  /** Adds a table, in the place of any of that name. */
  addTable(name: string, table: InputTable): void {
    this.backend.setTable(name, table);
  }

  /** For a driver that cuts its own stages. It runs them inside `job`. */
  callStages() {
    if (this.backend.callStages) return this.backend.callStages();
    throw new StagelightError('invalid-request', 'This job runs only on the local engine.');
  }

  /** Runs a job that is no plan, in its turn. */
  job<T>(start: JobStart, work: (job: number) => Promise<T>): Promise<T> {
    return this.announced(start, (job, onStart) => (onStart(), work(job)));
  }

  /** The plan that gives a table as it is. */
  table(name: string): Query {
    return { root: scan(name, tableFields(this.tables[name]!)), subqueries: [] };
  }

  /** Plans a query over the session's tables, and the views that it has now. */
  sql(text: string): () => Query {
    const { views } = this;
    const parameter: Catalog['parameter'] = (name, span) =>
      refuse(`There is no parameter ${quoted(name)}.`, span);
    return () => {
      const relations = Object.keys(this.tables).map(
        (name) => [name, relationOf(this.table(name).root)] as const,
      );
      return optimize(planSql(text, 0, { tables: new Map(relations), views, parameter }));
    };
  }

  /** The same rows, which the first job to compute them keeps for later ones. `name` is a plural noun. */
  persist(query: Query, name: string): Query {
    return persisted(query, ++this.handles, name);
  }

  /** Frees what `persist` kept, once the jobs before have run. A later job computes it again. */
  unpersist({ root }: Query): void {
    if (root.kind === 'persist') void this.inTurn(() => this.backend.unpersist(root.key));
  }

  /** Shares a value with every task, until it is released. Each worker decodes it once. */
  broadcast<T extends NonNullable<unknown>>(value: T): Broadcast<T> {
    const id = ++this.handles;
    this.backend.broadcast(id, value);
    return { id };
  }

  /** Frees a broadcast, once the jobs before have run. */
  release({ id }: Broadcast<unknown>): void {
    void this.inTurn(() => this.backend.broadcast(id, undefined));
  }

  /** Runs a job, and gives the driver its rows, which should be few. */
  collect(submission: Submission): Promise<Pick<JobOutput, 'batches' | 'reports'>> {
    return this.submit(submission);
  }

  /** Runs a job, and stores its rows as the result `name`, in the place of any before. */
  async store(name: string, submission: Submission): Promise<StoredRows> {
    const key = ++this.handles;
    const { table, reports, query } = await this.submit(submission, { name, key });
    return { table: table!, reports, again: persisted(query, key, 'rows') };
  }

  emit(event: RunEventBody): void {
    this.execution.emit(event);
  }

  notice(notice: Notice): void {
    this.emit({ type: 'notice', notice });
  }

  /** Settles once the jobs submitted so far have, whether or not the driver waited for them. */
  idle(): Promise<void> {
    return this.inTurn(() => {});
  }

  private inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const done = this.latest.then(work);
    this.latest = done.catch(() => {});
    return done;
  }

  /** Runs a job in its turn. One that fails before it calls `onStart` leaves no trace in the events. */
  private announced<T>(start: JobStart, work: (job: number, onStart: () => void) => Promise<T>) {
    return this.inTurn(async () => {
      const job = this.jobs;
      let status: 'succeeded' | 'failed' = 'failed';
      try {
        const output = await work(job, () => {
          this.jobs++;
          this.emit({ type: 'job-started', job, ...start });
        });
        status = 'succeeded';
        return output;
      } finally {
        if (this.jobs > job) this.emit({ type: 'job-finished', job, status });
      }
    });
  }

  private submit({ plan, name, line }: Submission, result?: BackendJob['result']) {
    const start = {
      name: name ?? (result ? `Store ${result.name}` : 'Collect'),
      ...(line && { line }),
    };
    return this.announced(start, async (id, onStart) => {
      let query: Query | undefined;
      const output = await this.backend.run({
        id,
        plan: () => (query = plan()),
        stageName: name,
        result,
        onStart,
      });
      for (const notice of query!.notices ?? []) this.notice(notice);
      return { ...output, query: query! };
    });
  }
}

function persisted({ root, subqueries }: Query, key: number, name: string): Query {
  return { root: { kind: 'persist', input: root, key, name, fields: root.fields }, subqueries };
}

/** Gives `driver` a session on an open back end. When this settles, none of its jobs is running. */
export async function drive<T>(
  backend: SessionBackend,
  execution: SessionExecution,
  driver: (session: Session) => Promise<T>,
): Promise<T> {
  const session = new Session(backend, execution);
  try {
    return await driver(session);
  } finally {
    await session.idle();
  }
}

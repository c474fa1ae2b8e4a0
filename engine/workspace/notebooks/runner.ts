import { parseJob } from '../../jobs/index.ts';
import type { CellChoice } from '../../model/api/notebooks.ts';
import { reportError, StagelightError } from '../../model/errors.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import { sameName } from '../../sql/bind/scope.ts';
import { quoted } from '../../sql/near-miss.ts';
import { Background, untilAborted } from '../background.ts';
import type { History } from '../history.ts';
import type { Order } from '../invocations.ts';
import { upstreamOf, type GraphCell } from './graph.ts';
import { inCell, standingOf, type Records, type Standing } from './standing.ts';
import type { NotebookStore } from './store.ts';

interface Work {
  waiting: Set<string>;
  /** Those that have had their turn since they were last asked for. */
  done: Set<string>;
  current?: string;
}

type Pursued = Pick<History<never, never>, 'background' | 'cancel'>;

function chosen({ cells, states }: Standing, choice: CellChoice): GraphCell[] {
  if (choice === 'all') return cells;
  if (choice === 'due') return cells.filter((cell) => states.get(cell)!.due);
  return choice.map((word) => {
    const cell = cells.find(({ id, name }) => id === word || sameName(name, word));
    if (cell) return cell;
    throw new StagelightError('not-found', `The notebook has no cell "${word}".`);
  });
}

/** Adds to the waiting cells whatever they read that is due. */
function addUpstream({ order, states }: Standing, { waiting, done, current }: Work): void {
  for (const cell of order.toReversed()) {
    if (!waiting.has(cell.id)) continue;
    for (const one of upstreamOf(cell)) {
      if (states.get(one)!.due && !done.has(one.id) && one.id !== current) waiting.add(one.id);
    }
  }
}

/**
 * Runs a notebook's cells, one at a time. Each is an ordinary run, whose stored result the later ones
 * read. The notebook is looked at anew before each, since it may be edited meanwhile.
 */
export class CellRunner {
  readonly background: Background;
  private readonly work = new Map<string, Work>();

  constructor(
    private readonly store: NotebookStore,
    private readonly records: Records,
    private readonly closing: AbortSignal,
  ) {
    this.background = new Background(closing);
  }

  /** Of a cell that is under way. */
  statusOf(notebook: string, cell: string): 'running' | 'queued' | undefined {
    const work = this.work.get(notebook);
    return work?.current === cell ? 'running' : work?.waiting.has(cell) ? 'queued' : undefined;
  }

  start(id: string, choice: CellChoice, settings: RunSettings = {}): void {
    this.closing.throwIfAborted();
    const standing = this.standing(id);
    const cells = chosen(standing, choice);
    const begun = this.work.get(id);
    const work: Work = begun ?? { waiting: new Set(), done: new Set() };
    for (const cell of cells) {
      const isInHand = cell.id === work.current && !standing.states.get(cell)!.stale;
      if (!isInHand) work.waiting.add(cell.id);
    }
    work.done.clear();
    addUpstream(standing, work);
    if (begun) return;
    this.work.set(id, work);
    // The last task may still be tidying up, which it is left to finish.
    this.background.start(id, (signal) => this.pursue(id, work, settings, signal));
  }

  /** Deletes the runs and comparisons that a notebook's cells no longer show. */
  async tidy(id: string): Promise<void> {
    const { runs, comparisons } = this.records;
    const unshown = this.store.sweep(id);
    await Promise.all([
      ...unshown.runs.filter((run) => !runs.isRead(run)).map((run) => runs.delete(run)),
      ...unshown.comparisons.map((comparison) => comparisons.delete(comparison)),
    ]);
  }

  private standing(id: string): Standing {
    return standingOf(this.store.get(id), this.records);
  }

  private async pursue(id: string, work: Work, settings: RunSettings, signal: AbortSignal) {
    try {
      while (!signal.aborted) {
        const standing = this.standing(id);
        addUpstream(standing, work);
        const cell = standing.order.find((one) => work.waiting.has(one.id));
        if (!cell) break;
        work.waiting.delete(cell.id);
        work.current = cell.id;
        await this.runCell(standing, cell, settings, signal);
        work.done.add(cell.id);
        work.current = undefined;
      }
    } finally {
      this.work.delete(id);
    }
    if (!this.closing.aborted) await this.tidy(id);
  }

  private async runCell(
    standing: Standing,
    cell: GraphCell,
    settings: RunSettings,
    signal: AbortSignal,
  ): Promise<void> {
    const { runs, comparisons } = this.records;
    const { job, mistake, experiment } = cell;
    const output = { basis: standing.states.get(cell)!.basis, offset: job?.offset };
    const record = (more: object) =>
      this.store.setOutput(standing.notebook.id, cell.id, Object.assign(output, more));
    if (mistake || !job) return record({ error: mistake });

    const lacking = upstreamOf(cell).find(
      (one) => standing.states.get(one)!.status !== 'succeeded',
    );
    if (lacking) {
      const message = `It reads ${quoted(lacking.label)}, which has no result.`;
      return record({ skipped: true, error: { code: 'invalid-job', message } });
    }
    try {
      const order = this.orderOf(standing, cell, settings);
      const run = await runs.submit(order);
      record({ run });
      await this.ended(runs.history, run, signal);
      if (!experiment || signal.aborted || runs.get(run).status !== 'succeeded') return;
      const comparison = await comparisons.measure(order, experiment);
      record({ comparison });
      await this.ended(comparisons.history, comparison, signal);
    } catch (error) {
      if (!signal.aborted) record({ error: inCell(reportError(error), job.offset) });
    }
  }

  private async ended(history: Pursued, id: string, signal: AbortSignal): Promise<void> {
    await untilAborted(history.background.finished(id), signal).catch(() => history.cancel(id));
  }

  private orderOf({ notebook, states }: Standing, cell: GraphCell, given: RunSettings) {
    const { datasets } = this.records;
    const { source, fileName, params } = cell.job!;
    const inputs: Order['inputs'] = {};
    let settings = given;
    for (const [table, read] of cell.reads) {
      if (typeof read !== 'string') {
        const { run } = states.get(read.cell)!;
        inputs[table] = { id: run!.id, name: read.cell.label, result: read.result };
        continue;
      }
      const { id, name } = notebook.inputs[read]!;
      if (!datasets.has(id)) {
        const message = `The dataset “${name}” has been deleted. Choose another for ${quoted(read)}.`;
        throw new StagelightError('not-found', message);
      }
      inputs[table] = datasets.reference(id);
      if (datasets.get(id).cluster) settings = { ...given, engine: 'spark' };
    }
    const { kind } = parseJob(source, fileName);
    const named = { name: cell.label, notebook: notebook.id, fileName };
    return { ...named, kind, source, inputs, params, columns: {}, settings } satisfies Order;
  }
}

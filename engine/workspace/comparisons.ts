import { compareRuns, compareVariants, comparisonCsv, type PastRun } from './compare/index.ts';
import type {
  ComparisonDetail,
  ComparisonRequest,
  StoredComparison,
} from '../model/api/comparisons.ts';
import type { HistoryQuery } from '../model/api/runs.ts';
import type { Comparison, ComparisonProgress, Experiment } from '../model/comparison.ts';
import { StagelightError } from '../model/errors.ts';
import { checkExperiment } from './compare/experiment.ts';
import { untilAborted } from './background.ts';
import { newId } from './data-folder.ts';
import type { Datasets } from './datasets.ts';
import { CSV_TYPE, fileStem, type Download } from './download.ts';
import type { Facilities } from './facilities.ts';
import { History } from './history.ts';
import { datasetIds, type Invocations, type Order } from './invocations.ts';
import type { Results } from './results.ts';
import type { Runs } from './runs.ts';

type Detail = Pick<Order, 'source' | 'fileName' | 'params' | 'columns'> &
  Pick<ComparisonDetail, 'experiment' | 'result'>;

const DISTURBED =
  'The server also opened a file or sorted a table meanwhile, which may have slowed a repeat.';

/** Comparisons of a job's variants, and of past runs. */
export class Comparisons {
  readonly history: History<StoredComparison, Detail>;
  private readonly progress = new Map<string, ComparisonProgress>();

  constructor(
    private readonly facilities: Facilities,
    private readonly datasets: Datasets,
    private readonly invocations: Invocations,
    private readonly runs: Runs,
    private readonly results: Results,
  ) {
    this.history = new History(facilities, 'comparisons');
  }

  recover(): void {
    for (const id of this.history.unfinished()) this.history.finish(id, { status: 'interrupted' });
  }

  list(query: HistoryQuery): StoredComparison[] {
    return this.history.list(query);
  }

  get(id: string): ComparisonDetail {
    const { entry, detail } = this.history.get(id);
    const { fileName, ...shown } = detail;
    const queuePosition = this.facilities.queue.position(id);
    return { ...entry, ...shown, queuePosition, progress: this.progress.get(id) };
  }

  async create({ experiment, ...request }: ComparisonRequest): Promise<string> {
    return this.measure(await this.invocations.order(request), experiment);
  }

  ofRun(run: string, experiment: Experiment): Promise<string> {
    return this.measure(this.runs.history.order(run), experiment);
  }

  ofPastRuns(runs: string[]): string {
    const orders = runs.map((run) => this.runs.history.order(run));
    const tables = runs.map((run) => this.results.table(run));

    const id = newId();
    this.history.insert(id, orders[0]!, { runs }, {});
    this.pursue(id, async () => {
      this.history.begin(id);
      const past: PastRun[] = [];
      for (const [i, runId] of runs.entries()) {
        const { name, source, inputs, params, columns, settings } = orders[i]!;
        const events = await this.runs.readEvents(runId);
        const work = { name, source, inputs, params, columns };
        past.push({ runId, work, events, settings, result: tables[i] });
      }
      return compareRuns(past);
    });
    return id;
  }

  async repeat(id: string): Promise<string> {
    const { runs, experiment } = this.get(id);
    return runs ? this.ofPastRuns(runs) : await this.measure(this.history.order(id), experiment!);
  }

  cancel(id: string): Promise<void> {
    return this.history.cancel(id);
  }

  async delete(id: string): Promise<void> {
    await this.cancel(id);
    this.history.remove([id]);
  }

  deleteBefore(moment: string): void {
    this.history.remove(this.history.endedBefore(moment));
  }

  download(id: string): Download {
    const { name, status, result } = this.get(id);
    if (!result) {
      throw new StagelightError(
        'conflict',
        `The comparison has no figures: its status is ${status}.`,
      );
    }
    const fileName = `${fileStem(name)}-comparison.csv`;
    return { fileName, contentType: CSV_TYPE, body: comparisonCsv(result) };
  }

  async measure(given: Order, experiment: Experiment): Promise<string> {
    checkExperiment(given.kind, experiment);
    // A trial's few rows would tell nothing of time.
    const order = await this.invocations.renew({ ...given, firstRows: undefined });
    await this.invocations.vet(order);
    const id = newId();
    const release = this.datasets.hold(datasetIds(order));
    try {
      this.history.insert(id, order, {}, { experiment });
    } catch (error) {
      release();
      throw error;
    }
    this.pursue(id, (signal) => this.runAlone(id, order, experiment, signal).finally(release));
    return id;
  }

  private async runAlone(id: string, order: Order, experiment: Experiment, signal: AbortSignal) {
    const { engine, folder, queue } = this.facilities;
    // Loads go through the queue too, so they must be over before the comparison takes it alone.
    const loaded = this.invocations
      .prepare(order)
      .then(() => Promise.all(datasetIds(order).map((dataset) => this.datasets.settled(dataset))));
    await untilAborted(loaded, signal);
    return queue.run({ id, lane: 'alone', signal }, async () => {
      const request = await untilAborted(this.invocations.prepare(order), signal);
      this.history.begin(id);
      const { interactions } = queue;
      const result = await compareVariants(engine, request, experiment, {
        signal,
        scratchFolder: folder.scratch,
        onProgress: (progress) => this.progress.set(id, progress),
      });
      if (queue.interactions > interactions) result.notes.push(DISTURBED);
      return result;
    });
  }

  private pursue(id: string, compare: (signal: AbortSignal) => Promise<Comparison>): void {
    const { history } = this;
    const elapsed = () => {
      const { startedAt } = history.get(id).entry;
      return startedAt === undefined ? 0 : Date.now() - Date.parse(startedAt);
    };
    history.background.start(id, async (signal) => {
      try {
        const result = await compare(signal);
        const { verdict } = result;
        history.finish(id, { status: 'succeeded', verdict, durationMs: elapsed() }, { result });
      } catch (error) {
        history.finish(id, { ...history.endingOf(error, signal), durationMs: elapsed() });
      } finally {
        this.progress.delete(id);
      }
    });
  }
}

import { mkdir } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { parseJob } from '../jobs/index.ts';
import type { HistoryQuery, RunEntry, RunDetail } from '../model/api/runs.ts';
import { reportError, StagelightError } from '../model/errors.ts';
import type { PrintedText, RunEvent } from '../model/events.ts';
import type { RunSettings } from '../model/run-settings.ts';
import {
  applyEvent,
  createRunState,
  hasEnded,
  lostExecutors,
  summarizeRun,
} from '../model/run-state/index.ts';
import type { RunState } from '../model/run-state/index.ts';
import type { RunOutput } from '../jobs/runner/engine.ts';
import { untilAborted } from './background.ts';
import { newId } from './data-folder.ts';
import type { Datasets } from './datasets.ts';
import { removeTree, syncFolder, syncTree } from './disk.ts';
import { fileStem, type Download } from './download.ts';
import { EventLog, readLines } from './event-log.ts';
import type { Facilities } from './facilities.ts';
import { History, type Ending } from './history.ts';
import { datasetIds, laneFor, type Invocations } from './invocations.ts';
import type { Order, OrderRequest } from './invocations.ts';
import { dropResults } from './saved-files.ts';

type Detail = Pick<Order, 'source' | 'fileName' | 'params' | 'columns'> &
  Pick<RunDetail, 'description' | 'chart' | 'stages' | 'executors' | 'results' | 'notices'>;

/** Events as JSON texts. `first` is the id of the first of them; ids count from 1. */
export interface EventLines {
  first: number;
  lines: string[];
}

interface LiveRun {
  inputs: Order['inputs'];
  log: EventLog;
  state: RunState;
  began?: number;
  killWorker?: () => boolean;
}

function placeOf({ engine = 'local', workers, sequential }: RunSettings) {
  if (engine === 'spark') return { engine };
  return { engine, workers: sequential ? 1 : (workers ?? availableParallelism()) };
}

/**
 * Runs, from the queue to their stored results. A run's last event, `run-finished`, is not in its
 * log file but follows from its row in the catalogue, so no crash can make the two disagree.
 */
export class Runs {
  readonly history: History<RunEntry, Detail>;
  private readonly live = new Map<string, LiveRun>();

  constructor(
    private readonly facilities: Facilities,
    private readonly datasets: Datasets,
    private readonly invocations: Invocations,
  ) {
    this.history = new History(facilities, 'runs');
  }

  /** Marks the runs that the last server left unfinished, and drops their partial results. */
  async recover(): Promise<void> {
    const { folder } = this.facilities;
    for (const id of this.history.unfinished()) {
      const state = createRunState();
      for (const event of await this.readEvents(id)) applyEvent(state, event);
      await removeTree(folder.results(id));
      this.finish(id, { status: 'interrupted' }, state);
    }
  }

  list(query: HistoryQuery): RunEntry[] {
    return this.history.list(query);
  }

  get(id: string): RunDetail {
    const { entry, detail } = this.history.get(id);
    const { fileName, ...shown } = detail;
    const live = this.live.get(id);
    if (!live) return { ...entry, ...shown };
    return {
      ...entry,
      ...shown,
      ...summarizeRun(live.state),
      notices: live.state.notices,
      queuePosition: this.facilities.queue.position(id),
      heldBy: this.facilities.queue.heldBy(id),
      elapsedMs: live.began && performance.now() - live.began,
    };
  }

  async create(request: OrderRequest): Promise<string> {
    return this.submit(await this.invocations.order(request));
  }

  async repeat(id: string, changes: RunSettings): Promise<string> {
    const order = await this.invocations.renew(this.history.order(id));
    return this.submit({ ...order, settings: { ...order.settings, ...changes } });
  }

  cancel(id: string): Promise<void> {
    return this.history.cancel(id);
  }

  /** Whether a run that has not ended reads this one's results, as a notebook's cells do. */
  isRead(id: string): boolean {
    const inputs = [...this.live.values()].flatMap((live) => Object.values(live.inputs));
    return inputs.some((input) => input.id === id);
  }

  killWorker(id: string): boolean {
    this.history.get(id);
    return this.live.get(id)?.killWorker?.() ?? false;
  }

  async delete(id: string): Promise<void> {
    await this.cancel(id);
    await this.remove([id]);
  }

  deleteBefore(moment: string): Promise<void> {
    return this.remove(this.history.endedBefore(moment));
  }

  /** The events after the one with the id `after`: with `wait`, as they happen until the run ends. */
  follow(id: string, after: number, signal: AbortSignal, wait = true): AsyncGenerator<EventLines> {
    this.history.get(id);
    return this.lines(id, after, wait ? this.live.get(id)?.log : undefined, signal);
  }

  /** The events so far. */
  async readEvents(id: string): Promise<RunEvent[]> {
    const events: RunEvent[] = [];
    for await (const { lines } of this.lines(id)) {
      for (const line of lines) events.push(JSON.parse(line) as RunEvent);
    }
    return events;
  }

  /** What a program has printed so far. */
  async printed(id: string): Promise<PrintedText[]> {
    const pieces: PrintedText[] = [];
    for await (const { lines } of this.lines(id)) {
      for (const line of lines.filter((one) => one.includes('"printed"'))) {
        const event = JSON.parse(line) as RunEvent;
        if (event.type === 'printed') pieces.push({ stream: event.stream, text: event.text });
      }
    }
    return pieces;
  }

  downloadEvents(id: string): Download {
    const fileName = `${fileStem(this.history.get(id).entry.name)}-events.jsonl`;
    const batches = this.lines(id);
    async function* body() {
      for await (const { lines } of batches) yield `${lines.join('\n')}\n`;
    }
    return { fileName, contentType: 'application/x-ndjson', body: body() };
  }

  private async *lines(id: string, after = 0, live?: EventLog, signal?: AbortSignal) {
    // Without `live`, a run that ends meanwhile could get its ending straight after an older event.
    const whole = live !== undefined || hasEnded(this.history.get(id).entry.status);
    let count = 0;
    for await (const batch of readLines(this.facilities.folder.eventLog(id), live, signal)) {
      const lines = batch.slice(Math.max(0, after - count));
      count += batch.length;
      if (lines.length > 0) yield { first: count - lines.length + 1, lines };
    }
    if (!whole || signal?.aborted || after > count || !this.history.has(id)) return;
    const { status, error, rows, durationMs: time = 0 } = this.history.get(id).entry;
    const ending = JSON.stringify({ type: 'run-finished', status, error, rows, time });
    yield { first: count + 1, lines: [ending] };
  }

  async submit(order: Order): Promise<string> {
    await this.invocations.vet(order);
    const id = newId();
    const { chart, description } = parseJob(order.source, order.fileName).header;
    const release = this.datasets.hold(datasetIds(order));
    try {
      const nothingYet = { stages: [], executors: [], results: [], notices: [] };
      const place = placeOf(order.settings);
      const sandboxed =
        (order.kind === 'script' || order.kind === 'program') && place.engine === 'local'
          ? !this.facilities.trustScripts
          : undefined;
      this.history.insert(
        id,
        order,
        { ...place, sandboxed },
        { chart, description, ...nothingYet },
      );
    } catch (error) {
      release();
      throw error;
    }
    const log = new EventLog(this.facilities.folder.eventLog(id), (error) => {
      void this.history.background.stop(id, StagelightError.from(reportError(error)));
    });
    const live = { inputs: order.inputs, log, state: createRunState() };
    this.live.set(id, live);
    this.history.background.start(id, (signal) =>
      this.pursue(id, order, live, signal).finally(() => {
        release();
        this.live.delete(id);
        log.close();
      }),
    );
    return id;
  }

  private async pursue(id: string, order: Order, live: LiveRun, signal: AbortSignal) {
    const { folder, queue } = this.facilities;
    const scratch = folder.temporary();
    try {
      const lane = laneFor(await untilAborted(this.invocations.prepare(order), signal));
      const output = await queue.run({ id, lane, signal }, () =>
        this.execute(id, order, live, scratch, signal).finally(
          () => order.firstRows && removeTree(scratch),
        ),
      );
      live.log.flush();
      await Promise.all([syncTree(folder.run(id)), syncFolder(folder.runs)]);
      signal.throwIfAborted();
      this.finish(id, { status: 'succeeded' }, live.state, output);
    } catch (error) {
      await dropResults(folder.results(id)).catch(console.error);
      live.log.flush();
      this.finish(id, this.history.endingOf(error, signal), live.state);
    }
  }

  private async execute(
    id: string,
    order: Order,
    live: LiveRun,
    scratch: string,
    signal: AbortSignal,
  ) {
    const folder = this.facilities.folder.results(id);
    // Prepared again, as a load may have confirmed the datasets' types while the run was queued.
    let request = await untilAborted(this.invocations.prepare(order), signal);
    if (order.firstRows)
      request = await this.invocations.onFirstRows(request, order.firstRows, scratch, signal);
    await mkdir(folder, { recursive: true });
    this.history.begin(id);
    live.began = performance.now();
    const onEvent = (event: RunEvent) => {
      applyEvent(live.state, event);
      if (event.type !== 'run-finished') live.log.append(event);
    };
    const run = this.facilities.engine.start(request, { folder, signal, onEvent });
    live.killWorker = () => run.killWorker();
    return run.finished;
  }

  private finish(id: string, ending: Ending, state: RunState, output?: RunOutput): void {
    const results = Object.entries(output?.results ?? {}).map(([name, { fields, rows }]) => ({
      name,
      columns: fields,
      rows,
    }));
    const workersLost = lostExecutors(state).length || undefined;
    this.history.finish(
      id,
      { ...ending, workersLost, durationMs: state.time, rows: output?.results.result.rows },
      { ...summarizeRun(state), results, notices: state.notices },
    );
  }

  private async remove(ids: string[]): Promise<void> {
    this.history.remove(ids);
    for (const id of ids) await removeTree(this.facilities.folder.run(id));
  }
}

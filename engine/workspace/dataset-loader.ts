import { readdir } from 'node:fs/promises';
import { checkSettingsUsed, describeReading, type Reading } from '../formats/files.ts';
import { reportError, StagelightError, type ErrorReport } from '../model/errors.ts';
import type { ReadOptions } from '../model/reading.ts';
import { applyEvent, createRunState, runProgress } from '../model/run-state/index.ts';
import { Background } from './background.ts';
import type { DatasetFiles } from './dataset-files.ts';
import type { DatasetHolds } from './dataset-holds.ts';
import {
  hasFirstRules,
  NO_FINDINGS,
  type DatasetRecord,
  type DatasetStore,
} from './dataset-store.ts';
import { removeTree } from './disk.ts';
import type { Facilities } from './facilities.ts';
import { laneOf } from './queue.ts';

const PREVIEW_ROWS = 100;
/** Only to choose the lane in which a sample is generated. */
const SAMPLE_ROW_BYTES = 100;

const CUT_SHORT: ErrorReport = {
  code: 'unavailable',
  message:
    'The server ended abruptly while it was reading this dataset. In case the reading was the ' +
    'cause, as when memory runs out, it was not tried again.',
};

/** How a dataset is to be read from now on. */
export type Rereading = Pick<DatasetRecord, 'read' | 'rules'>;

interface Opened {
  reading: Reading;
  /** Holds the unpacked copies that the reading points to, if it needs any. */
  unpacked?: string;
}

/** Takes a dataset from its source to `ready`, in the background: receive, open, load. */
export class DatasetLoader {
  readonly background: Background;
  private readonly progress = new Map<string, () => number>();
  private readonly tables = new Map<string, Opened>();
  private readonly lines = new Map<string, Promise<Opened>>();
  /** Each resolves when its dataset has a first reading, or will not get one. */
  private readonly opening = new Map<string, Promise<void>>();
  private readonly turns = new Map<string, Promise<void>>();

  constructor(
    private readonly facilities: Facilities,
    private readonly store: DatasetStore,
    private readonly files: DatasetFiles,
    private readonly holds: DatasetHolds,
  ) {
    this.background = new Background(facilities.closing);
  }

  progressOf(id: string): number | undefined {
    return this.progress.get(id)?.();
  }

  /** Takes up a load that the last server left unfinished, unless it may be what ended that server. */
  resume(record: DatasetRecord): void {
    const { id, source, openLoads = 0 } = record;
    const isHarmless = source.origin === 'sample' || this.files.isSlight(record);
    if (openLoads <= (isHarmless ? 1 : 0)) this.start(id);
    else this.store.update(id, { status: 'failed', error: CUT_SHORT, openLoads: undefined });
  }

  start(id: string): void {
    let announce!: () => void;
    const opening = new Promise<void>((resolve) => (announce = resolve));
    this.opening.set(id, opening);
    const opened = () => {
      if (this.opening.get(id) === opening) this.opening.delete(id);
      announce();
    };
    this.background.start(id, async (signal) => {
      try {
        signal.throwIfAborted();
        await this.receive(this.store.get(id), signal);
        await this.asOpenLoad(id, async () => {
          if (!this.tables.has(id)) await this.guess(id, {}, signal);
          opened();
          await this.load(id, signal);
        });
      } catch (error) {
        if (!signal.aborted) this.store.update(id, { status: 'failed', error: reportError(error) });
      } finally {
        this.progress.delete(id);
        opened();
      }
    });
  }

  /** Changes take turns, and each is made from the record that the one before it left. */
  reread(id: string, change: (record: DatasetRecord) => Rereading): Promise<void> {
    const turn = (this.turns.get(id) ?? Promise.resolve()).then(() => this.apply(id, change));
    const ended = turn.catch(() => {});
    this.turns.set(id, ended);
    void ended.then(() => this.turns.get(id) === ended && this.turns.delete(id));
    return turn;
  }

  /** Settings that the files cannot be opened with are refused, and change nothing. */
  private async apply(id: string, change: (record: DatasetRecord) => Rereading): Promise<void> {
    const record = this.store.get(id);
    const changes = change(record);
    if (!record.received) {
      this.store.update(id, { ...changes, status: 'receiving', error: undefined });
      if (!this.background.has(id)) this.start(id);
      return;
    }
    try {
      await this.guess(id, changes);
    } catch (thrown) {
      // Files that never opened may have several faults, which take a setting each.
      const error = reportError(thrown);
      if (record.fields.length > 0 || record.status !== 'failed' || !error.offer) throw thrown;
      return this.store.update(id, { ...changes, error });
    }
    this.start(id);
  }

  /** The best reading so far. It waits for the files to arrive, but not for them to be loaded. */
  async reading(id: string, asLines = false): Promise<Reading> {
    for (let tried = false; ; tried = true) {
      const record = this.store.get(id);
      if (asLines && record.received) return (await this.openAsLines(record)).reading;
      const reading = this.tables.get(id)?.reading ?? this.store.savedReading(id);
      if (reading) return reading;

      this.facilities.closing.throwIfAborted();
      if (!this.opening.has(id)) {
        const { error } = record;
        // Files that could not even be opened would only be unpacked and refused again.
        const lasting =
          record.received &&
          record.fields.length === 0 &&
          error?.code !== 'disk-full' &&
          error?.code !== CUT_SHORT.code;
        if (error && (tried || lasting)) throw StagelightError.from(error);
        if (tried) throw new StagelightError('unavailable', `${record.name} could not be opened.`);
        this.start(id);
      }
      await this.opening.get(id);
    }
  }

  /** Drops a dataset's readings. Their unpacked copies go once no run reads them. */
  async forget(id: string): Promise<void> {
    const [table, lines] = [this.tables.get(id), this.lines.get(id)];
    this.tables.delete(id);
    this.lines.delete(id);
    const folders = [table?.unpacked, (await lines?.catch(() => undefined))?.unpacked];
    await this.holds.released(id);
    for (const folder of folders) if (folder) await removeTree(folder);
  }

  /** Notes the work in the catalogue for as long as it lasts, so that a crash leaves a trace. */
  private async asOpenLoad(id: string, work: () => Promise<void>): Promise<void> {
    this.store.update(id, { openLoads: (this.store.get(id).openLoads ?? 0) + 1 });
    try {
      await work();
    } finally {
      if (this.store.exists(id)) this.store.update(id, { openLoads: undefined });
    }
  }

  private async receive({ id, name, source, received }: DatasetRecord, signal: AbortSignal) {
    if (received) return;
    let files;
    if (source.origin === 'sample') {
      const lane = laneOf(source.rows * SAMPLE_ROW_BYTES);
      files = await this.facilities.queue.run({ lane, signal }, () =>
        this.files.generate(id, name, source.sample, source.rows),
      );
    } else if (source.origin === 'hdfs') {
      const report = (share: number) => this.progress.set(id, () => share);
      files = await this.files.import(id, source.path, signal, report);
    }
    signal.throwIfAborted();
    this.progress.delete(id);
    this.store.update(id, { files, received: true, status: 'loading', error: undefined });
  }

  private async open(record: DatasetRecord, read: ReadOptions): Promise<Opened> {
    const { engine, folder, queue, closing } = this.facilities;
    const unpacked = folder.temporary();
    // A setting for a column waits while another header, sheet or delimiter hides that column.
    const options = { ...(hasFirstRules(record) && { rules: '1' }), unused: 'ignore', ...read };
    try {
      const reading = await queue.run({ lane: 'interactive', signal: closing }, () =>
        engine.open(this.files.inputs(record), options, unpacked),
      );
      if ((await readdir(unpacked).catch(() => [])).length > 0) return { reading, unpacked };
      await removeTree(unpacked);
      return { reading };
    } catch (error) {
      await removeTree(unpacked);
      throw error;
    }
  }

  private openAsLines(record: DatasetRecord): Promise<Opened> {
    let opened = this.lines.get(record.id);
    if (!opened) {
      opened = this.open(record, { ...record.read, format: 'lines' });
      this.lines.set(record.id, opened);
      opened.catch(() => this.lines.delete(record.id));
    }
    return opened;
  }

  private async guess(
    id: string,
    changes: Partial<Rereading>,
    signal?: AbortSignal,
  ): Promise<void> {
    const before = this.store.get(id);
    const record = { ...before, ...changes };
    const { read } = record;
    const opened = await this.open(record, read);
    try {
      const added = Object.entries(read).filter(([key]) => !(key in before.read));
      checkSettingsUsed(opened.reading, Object.fromEntries(added));
      const preview = await this.preview(opened.reading);
      signal?.throwIfAborted();
      const reading = describeReading(opened.reading);
      const { fields } = opened.reading;
      this.store.updateReading(
        id,
        {
          read,
          rules: hasFirstRules(record) ? undefined : 2,
          fields,
          status: 'loading',
          rows: undefined,
          error: undefined,
        },
        { ...NO_FINDINGS, reading, preview, notices: reading.notices },
      );
    } catch (error) {
      if (opened.unpacked) await removeTree(opened.unpacked);
      throw error;
    }
    this.forget(id).catch(console.error);
    this.tables.set(id, opened);
  }

  private async load(id: string, signal: AbortSignal): Promise<void> {
    const { engine, queue } = this.facilities;
    const opened = this.tables.get(id)!;
    const state = createRunState();
    this.progress.set(id, () => runProgress(state));
    const { reading, rows, notices, profile } = await queue.run(
      { lane: laneOf(opened.reading.bytes), signal },
      () => engine.load(opened.reading, { signal, onEvent: (event) => applyEvent(state, event) }),
    );
    const preview = await this.preview(reading);
    signal.throwIfAborted();
    opened.reading = reading;
    this.store.updateReading(
      id,
      { status: 'ready', fields: reading.fields, rows, error: undefined },
      { reading: describeReading(reading), preview, notices, profile },
      opened.unpacked ? undefined : reading,
    );
  }

  private preview(reading: Reading) {
    const { engine, queue, closing } = this.facilities;
    return queue.run({ lane: 'interactive', signal: closing }, () =>
      engine.preview(reading, PREVIEW_ROWS),
    );
  }
}

import { api } from '@/components/api/client.ts';
import { isUnderWay, type CellChoice, type NotebookDetail } from '@/engine/model/api/notebooks.ts';
import type { StagelightError } from '@/engine/model/errors.ts';
import { draftOf, fileOf, type Draft } from './draft.ts';
import { keepUnsaved, readUnsaved } from './unsaved.ts';

export interface NotebookSnapshot {
  draft: Draft;
  /** The server's latest word, and the draft that it is about. */
  stored: NotebookDetail;
  storedDraft: Draft;
  /** Why the notebook cannot be saved. */
  trouble?: StagelightError;
}

/** A pause in typing saves, and so does typing on for long. */
const SAVE_MS = { pause: 300, most: 2000 };
const POLL_MS = { running: 250, idle: 3000 };
/** A brief run is waited for, so that its result takes the last one's place with nothing in between. */
const BRIEF_MS = 250;

/** Keeps what is unchanged as the same object, so that its cell is not drawn again. */
function sharing<Value>(old: Value | undefined, next: Value): Value {
  return JSON.stringify(old) === JSON.stringify(next) ? old! : next;
}

/**
 * A notebook that is open in this tab. It saves edits, and takes up other tabs' while it has none of
 * its own. Every save names the version that it began from, so the server refuses one that would
 * overwrite another's. Requests go one at a time, so answers never overtake each other.
 */
export class OpenNotebook {
  readonly id: string;
  private snapshot: NotebookSnapshot;
  private version: string;
  private listener?: () => void;
  private latest: Promise<unknown> = Promise.resolve();
  private saveTimer?: number;
  private pollTimer?: number;
  private editedSince?: number;

  constructor(stored: NotebookDetail) {
    const storedDraft = draftOf(stored);
    const unsaved = readUnsaved(stored.id);
    this.id = stored.id;
    this.version = unsaved?.version ?? stored.version;
    this.snapshot = { draft: unsaved?.draft ?? storedDraft, stored, storedDraft };
  }

  readonly getSnapshot = () => this.snapshot;

  readonly subscribe = (listener: () => void) => {
    this.listener = listener;
    window.addEventListener('focus', this.sync);
    window.addEventListener('blur', this.saveQuietly);
    window.addEventListener('beforeunload', this.warn);
    this.saveQuietly();
    this.pollSoon();
    return () => {
      this.listener = undefined;
      window.removeEventListener('focus', this.sync);
      window.removeEventListener('blur', this.saveQuietly);
      window.removeEventListener('beforeunload', this.warn);
      window.clearTimeout(this.pollTimer);
      this.saveQuietly();
    };
  };

  edit(change: (draft: Draft) => Draft): void {
    this.set({ draft: change(this.snapshot.draft) });
    const waited = performance.now() - (this.editedSince ??= performance.now());
    window.clearTimeout(this.saveTimer);
    const wait = Math.min(SAVE_MS.pause, SAVE_MS.most - waited);
    this.saveTimer = window.setTimeout(this.saveQuietly, wait);
  }

  /** Resolves once the server has the edits so far. */
  save(): Promise<void> {
    return this.inTurn(() => this.send());
  }

  run(cells: CellChoice): Promise<void> {
    const body = { cells, waitMs: BRIEF_MS };
    return this.afterSaving(() => api('runNotebook', { id: this.id, body }));
  }

  cancel(): Promise<void> {
    return this.inTurn(async () => this.receive(await api('cancelNotebook', { id: this.id })));
  }

  /** Without a dataset, removes the table. */
  setTable(table: string, dataset?: string): Promise<void> {
    return this.afterSaving(async () => {
      const old = Object.entries(this.snapshot.stored.inputs).map(([name, it]) => [name, it.id]);
      const inputs = { ...(Object.fromEntries(old) as Record<string, string>), [table]: dataset! };
      if (!dataset) delete inputs[table];
      const body = { inputs, version: this.version };
      const stored = await api('updateNotebook', { id: this.id, body });
      this.version = stored.version;
      return stored;
    });
  }

  /** Ends a conflict, by dropping this tab's edits or by saving them over the other's. */
  resolve(winner: 'theirs' | 'mine'): Promise<void> {
    return this.inTurn(async () => {
      const stored = await api('getNotebook', { id: this.id });
      if (winner === 'theirs') return this.adopt(stored);
      this.version = stored.version;
      this.set({ trouble: undefined });
      await this.send();
    });
  }

  /** Gives up the edits, once they live on elsewhere or the notebook is deleted. */
  abandon(): void {
    this.set({ draft: this.snapshot.storedDraft, trouble: undefined });
  }

  private get isEdited(): boolean {
    return this.snapshot.draft !== this.snapshot.storedDraft;
  }

  private readonly warn = (event: Event) => {
    if (!this.isEdited) return;
    this.saveQuietly();
    event.preventDefault();
  };

  /** A failure shows as `trouble`. */
  private readonly saveQuietly = () => void this.save().catch(() => {});

  private readonly sync = () => {
    this.inTurn(async () => {
      if (this.isEdited) return this.send();
      if (document.hidden) return;
      await api('getNotebook', { id: this.id }).then(
        (stored) => this.receive(stored),
        (trouble: StagelightError) => this.set({ trouble }),
      );
    }).catch(() => {});
  };

  private pollSoon(): void {
    window.clearTimeout(this.pollTimer);
    if (!this.listener) return;
    const running = this.snapshot.stored.cells.some(isUnderWay) && !this.snapshot.trouble;
    this.pollTimer = window.setTimeout(this.sync, running ? POLL_MS.running : POLL_MS.idle);
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.latest.then(work).finally(() => this.pollSoon());
    this.latest = done.catch(() => {});
    return done;
  }

  private afterSaving(ask: () => Promise<NotebookDetail>): Promise<void> {
    return this.inTurn(async () => {
      await this.send();
      this.receive(await ask());
    });
  }

  private async send(): Promise<void> {
    window.clearTimeout(this.saveTimer);
    this.editedSince = undefined;
    if (!this.isEdited) return;
    const { draft, trouble } = this.snapshot;
    if (trouble?.code === 'conflict') throw trouble;
    try {
      const body = { ...fileOf(draft), version: this.version };
      const stored = await api('updateNotebook', { id: this.id, body });
      this.version = stored.version;
      this.set({ stored: this.shared(stored), storedDraft: draft, trouble: undefined });
    } catch (error) {
      this.set({ trouble: error as StagelightError });
      throw error;
    }
  }

  /** With edits of its own, the tab learns of another version when it saves. */
  private receive(stored: NotebookDetail): void {
    if (stored.version === this.version)
      this.set({ stored: this.shared(stored), trouble: undefined });
    else if (!this.isEdited) this.adopt(stored);
  }

  private adopt(stored: NotebookDetail): void {
    const draft = draftOf(stored);
    this.version = stored.version;
    this.set({ stored: this.shared(stored), draft, storedDraft: draft, trouble: undefined });
  }

  private shared(next: NotebookDetail): NotebookDetail {
    const { stored } = this.snapshot;
    const old = new Map(stored.cells.map((cell) => [cell.id, cell]));
    const cells = next.cells.map((cell) => sharing(old.get(cell.id), cell));
    return sharing(stored, { ...next, cells });
  }

  private set(changes: Partial<NotebookSnapshot>): void {
    this.snapshot = { ...this.snapshot, ...changes };
    const { draft } = this.snapshot;
    keepUnsaved(this.id, this.isEdited ? { draft, version: this.version } : undefined);
    this.listener?.();
  }
}

/** What the parts of a notebook's page are given. */
export interface NotebookProps extends NotebookSnapshot {
  notebook: OpenNotebook;
}

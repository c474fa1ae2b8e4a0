// Notebooks. The Markdown file is the whole of a notebook but for its datasets and its outputs.
// graph.ts finds which cell reads which, languages.ts makes a cell a job, runner.ts runs those in
// order, and standing.ts tells which outputs are stale.
import { setTimeout } from 'node:timers/promises';
import type { DatasetReference } from '../../model/api/common.ts';
import type {
  CellChoice,
  NewNotebook,
  NotebookChanges,
  NotebookDetail,
  NotebookSummary,
} from '../../model/api/notebooks.ts';
import { StagelightError } from '../../model/errors.ts';
import { isCode, readNotebook, writeNotebook } from '../../model/notebook/file.ts';
import { readFrontMatter } from '../../model/notebook/front-matter.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import { formatSize } from '../../model/size.ts';
import { newId } from '../data-folder.ts';
import { fileStem, type Download } from '../download.ts';
import type { Facilities } from '../facilities.ts';
import { galleryNotebooks } from '../gallery/index.ts';
import { cellIds } from './cell-ids.ts';
import { planCells } from './columns.ts';
import { CellRunner } from './runner.ts';
import { digestOf, standingOf, type Records } from './standing.ts';
import { NotebookStore, type StoredNotebook } from './store.ts';

const MOST_CELLS = 500;

function described(source: string, untitled: string) {
  const file = readNotebook(source);
  const { title, description } = readFrontMatter(file.frontMatter);
  return { name: file.title ?? title ?? untitled, description };
}

/** A sample that is generated again leaves the version as it is. */
function versionOf({ source, inputs }: Pick<StoredNotebook, 'source' | 'inputs'>): string {
  return digestOf([
    source,
    Object.entries(inputs).map(([table, it]) => [table, it.sample ?? it.id]),
  ]);
}

export class Notebooks {
  private readonly store: NotebookStore;
  private readonly runner: CellRunner;

  constructor(
    private readonly facilities: Facilities,
    private readonly records: Records,
  ) {
    this.store = new NotebookStore(facilities.catalogue);
    this.runner = new CellRunner(this.store, records, facilities.closing);
  }

  /** Removes the outputs that the last server had replaced, and not yet deleted. */
  async recover(): Promise<void> {
    for (const id of this.store.owners()) await this.runner.tidy(id);
  }

  list(): NotebookSummary[] {
    return [
      ...galleryNotebooks().map(
        ({ id, source }) => ({ id, origin: 'gallery', ...described(source, id) }) as const,
      ),
      ...this.store
        .list()
        .map(
          ({ source, ...row }) =>
            ({ ...row, origin: 'own', ...described(source, row.name) }) as const,
        ),
    ];
  }

  get(id: string): NotebookDetail {
    const { datasets } = this.records;
    const notebook = this.store.get(id);
    const { source, name, updatedAt } = notebook;
    const standing = standingOf(notebook, this.records);
    const { mistakes, tables } = planCells(standing, datasets);
    const cells = standing.cells.map((cell) => {
      const { basis, ...state } = standing.states.get(cell)!;
      const status = this.runner.statusOf(id, cell.id) ?? state.status;
      return { ...state, status, mistake: state.mistake ?? mistakes.get(cell) };
    });
    const inputs = Object.entries(notebook.inputs).map(
      ([table, it]) => [table, datasets.has(it.id) ? datasets.reference(it.id) : it] as const,
    );
    const { unbound, params } = standing;
    return {
      ...{ id, origin: 'own', ...described(source, name), updatedAt, source },
      ...{ version: versionOf(notebook), inputs: Object.fromEntries(inputs) },
      ...{ unbound, tables, params, cells },
    };
  }

  async create({ source: given, gallery, fileName, inputs: ids }: NewNotebook) {
    if (given !== undefined && gallery !== undefined)
      throw new StagelightError('invalid-request', 'Give `source` or `gallery`, but not both.');
    const source = this.checked(gallery === undefined ? (given ?? '') : this.listed(gallery));
    const inputs = this.references(ids);
    const { sample, sampleRows } = readFrontMatter(readNotebook(source).frontMatter);
    const { datasets } = this.records;
    if (sample !== undefined && !inputs.input)
      inputs.input = datasets.reference(await datasets.sample(sample, sampleRows));
    const id = newId();
    const name = fileName?.replace(/\.(md|markdown)$/i, '') || 'Untitled notebook';
    this.store.save({ id, name, source, inputs, cells: cellIds(source) });
    return this.get(id);
  }

  update(id: string, changes: NotebookChanges): NotebookDetail {
    const old = this.store.get(id);
    const { name: title, source: text = old.source, version } = changes;
    const source = this.checked(title ? writeNotebook({ ...readNotebook(text), title }) : text);
    const inputs = changes.inputs ? this.references(changes.inputs, old.inputs) : old.inputs;
    // A change that is sent again, because its answer was lost, overwrites nothing.
    if (
      version !== undefined &&
      ![version, versionOf({ source, inputs })].includes(versionOf(old))
    ) {
      const { name } = described(old.source, old.name);
      const message = `“${name}” was changed from elsewhere after these edits were begun.`;
      throw new StagelightError('conflict', message);
    }
    this.store.save({ ...old, source, inputs, cells: cellIds(source, old, changes.cells) });
    return this.get(id);
  }

  async delete(id: string): Promise<void> {
    await this.cancel(id);
    this.store.remove(id);
    await this.runner.tidy(id);
  }

  download(id: string): Download {
    const { source, name } = this.store.get(id);
    const fileName = `${fileStem(described(source, name).name).toLowerCase()}.md`;
    return { fileName, contentType: 'text/markdown; charset=utf-8', body: source };
  }

  /** Starts cells, and answers once they have ended, or after `waitMs`. */
  async run(id: string, cells: CellChoice, waitMs = 0, settings?: RunSettings) {
    await this.renewSamples(id);
    this.runner.start(id, cells, settings);
    const ended = new AbortController();
    const patience = setTimeout(waitMs, null, { signal: ended.signal }).catch(() => {});
    await Promise.race([this.settled(id), patience]);
    ended.abort();
    return this.get(id);
  }

  async cancel(id: string): Promise<NotebookDetail> {
    await this.runner.background.stop(id);
    return this.get(id);
  }

  /** Resolves once none of a notebook's cells is under way; without an id, none of any. */
  settled(id?: string): Promise<void> {
    const { background } = this.runner;
    return id === undefined ? background.idle() : background.finished(id);
  }

  private async renewSamples(id: string): Promise<void> {
    const { datasets } = this.records;
    for (const [table, { id: dataset, sample }] of Object.entries(this.store.get(id).inputs)) {
      if (!sample || datasets.has(dataset)) continue;
      const renewed = datasets.reference(await datasets.sample(sample.id, sample.rows));
      const notebook = this.store.get(id);
      this.store.save({ ...notebook, inputs: { ...notebook.inputs, [table]: renewed } });
    }
  }

  /** A dataset that was deleted while the notebook had it stays named there. */
  private references(ids: Record<string, string>, old: StoredNotebook['inputs'] = {}) {
    const { datasets } = this.records;
    const referenceOf = (id: string): DatasetReference =>
      (!datasets.has(id) && Object.values(old).find((one) => one.id === id)) ||
      datasets.reference(id);
    return Object.fromEntries(Object.entries(ids).map(([table, id]) => [table, referenceOf(id)]));
  }

  private listed(id: string): string {
    const gallery = galleryNotebooks();
    const found = gallery.find((one) => one.id === id);
    if (found) return found.source;
    const ids = gallery.map((one) => one.id).join(', ');
    throw new StagelightError('not-found', `The gallery has no notebook "${id}". It has ${ids}.`);
  }

  private checked(source: string): string {
    const { jobSourceBytes } = this.facilities.engine.limits;
    const refusal = (fault: string) =>
      new StagelightError('limit-exceeded', `The notebook ${fault}. Split it in two.`);
    if (Buffer.byteLength(source) > jobSourceBytes)
      throw refusal(`is larger than the limit of ${formatSize(jobSourceBytes)}`);
    if (readNotebook(source).cells.filter(isCode).length > MOST_CELLS)
      throw refusal(`has more than ${MOST_CELLS} code cells`);
    if (source.includes('\0'))
      throw new StagelightError(
        'invalid-job',
        'A notebook is a Markdown file, and this is no text.',
      );
    return source;
  }
}

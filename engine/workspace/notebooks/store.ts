import type { DatasetReference } from '../../model/api/common.ts';
import { StagelightError, type ErrorReport } from '../../model/errors.ts';
import type { Catalogue } from '../catalogue.ts';

/** What came of a cell when it last ran. */
export interface CellOutput {
  /** A digest of all that it ran on. The cell is stale once that differs. */
  basis: string;
  run?: string;
  /** Where the cell's text starts in the run's source. */
  offset?: number;
  comparison?: string;
  /** Why it has no run, or no comparison. */
  error?: ErrorReport;
  skipped?: true;
}

export interface StoredNotebook {
  id: string;
  /** Stands in where the file has no title. */
  name: string;
  source: string;
  updatedAt: string;
  inputs: Record<string, DatasetReference>;
  /** An id for each code cell, in order. */
  cells: string[];
  outputs: Map<string, CellOutput>;
}

/** The notebooks' rows in the catalogue. */
export class NotebookStore {
  constructor(private readonly catalogue: Catalogue) {}

  /** The latest changed comes first. */
  list() {
    return this.catalogue.all<Pick<StoredNotebook, 'id' | 'name' | 'source' | 'updatedAt'>>(
      'SELECT id, name, source, updated_at AS updatedAt FROM notebooks ORDER BY updated_at DESC',
    );
  }

  get(id: string): StoredNotebook {
    const row = this.catalogue.get<Record<Exclude<keyof StoredNotebook, 'outputs'>, string>>(
      'SELECT id, name, source, updated_at AS updatedAt, inputs, cells FROM notebooks WHERE id = ?',
      id,
    );
    if (!row) {
      const message = `There is no notebook "${id}". It may have been deleted.`;
      throw new StagelightError('not-found', message);
    }
    const outputs = this.catalogue
      .all<{ cell: string; output: string }>(
        'SELECT cell, output FROM cell_outputs WHERE notebook = ?',
        id,
      )
      .map(({ cell, output }) => [cell, JSON.parse(output) as CellOutput] as const);
    return {
      ...row,
      inputs: JSON.parse(row.inputs) as StoredNotebook['inputs'],
      cells: JSON.parse(row.cells) as string[],
      outputs: new Map(outputs),
    };
  }

  save({ id, name, source, inputs, cells }: Omit<StoredNotebook, 'outputs' | 'updatedAt'>): void {
    this.catalogue.run(
      'REPLACE INTO notebooks (id, name, source, updated_at, inputs, cells) VALUES (?, ?, ?, ?, ?, ?)',
      id,
      name,
      source,
      new Date().toISOString(),
      JSON.stringify(inputs),
      JSON.stringify(cells),
    );
  }

  setOutput(id: string, cell: string, output: CellOutput): void {
    this.catalogue.run(
      'REPLACE INTO cell_outputs (notebook, cell, output) VALUES (?, ?, ?)',
      id,
      cell,
      JSON.stringify(output),
    );
  }

  remove(id: string): void {
    this.catalogue.run('DELETE FROM notebooks WHERE id = ?', id);
  }

  /** Forgets the outputs of cells that are gone, and gives the runs and comparisons that no cell shows. */
  sweep(id: string): Record<'runs' | 'comparisons', string[]> {
    this.catalogue.run(
      `DELETE FROM cell_outputs WHERE notebook = :id AND cell NOT IN (
        SELECT value FROM notebooks, json_each(cells) WHERE notebooks.id = :id)`,
      { id },
    );
    const unshown = (table: string, key: string) =>
      this.catalogue
        .all<{ id: string }>(
          `SELECT id FROM ${table} WHERE entry ->> 'notebook' = :id AND NOT EXISTS (
            SELECT 1 FROM cell_outputs WHERE notebook = :id AND output ->> '${key}' = ${table}.id)`,
          { id },
        )
        .map((row) => row.id);
    return { runs: unshown('runs', 'run'), comparisons: unshown('comparisons', 'comparison') };
  }

  /** Every notebook that has runs or comparisons, whether or not it still exists. */
  owners(): string[] {
    const sql = `SELECT entry ->> 'notebook' AS id FROM runs
      UNION SELECT entry ->> 'notebook' FROM comparisons`;
    return this.catalogue.all<{ id: string | null }>(sql).flatMap(({ id }) => id ?? []);
  }
}

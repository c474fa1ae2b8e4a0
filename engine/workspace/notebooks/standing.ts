// How each cell stands: its output, and whether that still follows from the notebook as it is.
import { createHash } from 'node:crypto';
import type { CellState } from '../../model/api/notebooks.ts';
import type { ErrorReport } from '../../model/errors.ts';
import type { Comparisons } from '../comparisons.ts';
import type { Datasets } from '../datasets.ts';
import type { Runs } from '../runs.ts';
import { graphOf, upstreamOf, type Graph, type GraphCell } from './graph.ts';
import type { CellOutput, StoredNotebook } from './store.ts';

export interface Records {
  datasets: Datasets;
  runs: Runs;
  comparisons: Comparisons;
}

export interface Standing extends Graph {
  notebook: StoredNotebook;
  states: Map<GraphCell, CellState & Pick<CellOutput, 'basis'>>;
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}

/** A job's error, with its span counted in the cell's text. */
export function inCell({ span, ...error }: ErrorReport, offset = 0): ErrorReport {
  if (!span || (span.start < offset && span.end <= offset)) return error;
  return { ...error, span: { start: Math.max(0, span.start - offset), end: span.end - offset } };
}

function outcomeOf(output: CellOutput | undefined, { runs, comparisons }: Records) {
  const run = output?.run && runs.history.has(output.run) ? runs.get(output.run) : undefined;
  const comparison =
    output?.comparison && comparisons.history.has(output.comparison)
      ? comparisons.get(output.comparison)
      : undefined;
  const last = comparison ?? run;
  const error = output?.error ?? (last?.error && inCell(last.error, output?.offset));
  const refused = output?.error && (output.skipped ? 'skipped' : 'failed');
  return { status: refused ?? last?.status ?? 'idle', error, run, comparison } as const;
}

/**
 * A cell's basis covers its job, its parameters' values, how its datasets are read, and the very runs
 * whose results it reads. Its name and its chart are no part of it.
 */
export function standingOf(notebook: StoredNotebook, records: Records): Standing {
  const { datasets } = records;
  const { source, cells, inputs, outputs } = notebook;
  const graph = graphOf(source, cells, inputs);
  const readings = new Map(
    Object.entries(inputs).map(([table, { id }]) => [table, [id, datasets.readingOf(id)]]),
  );
  const states: Standing['states'] = new Map();
  for (const cell of graph.order) {
    const { id, name, job, experiment, mistake } = cell;
    const read = [...cell.reads.values()].map((it) =>
      typeof it === 'string' ? readings.get(it) : [outputs.get(it.cell.id)?.run, it.result],
    );
    const text = cell.text.trimEnd() + (job?.view ?? '');
    const basis = digestOf([text, job?.params, experiment, read, mistake?.message]);
    const output = outputs.get(id);
    const outcome = outcomeOf(output, records);
    const upstream = upstreamOf(cell);
    const stale =
      outcome.status !== 'idle' &&
      (output?.basis !== basis || upstream.some((one) => states.get(one)?.stale));
    const unfinished = outcome.status !== 'succeeded' || (experiment && !outcome.comparison);
    const due = stale || Boolean((job ?? mistake) && unfinished);
    const reads = upstream.map((one) => one.id);
    states.set(cell, { id, name, ...outcome, stale, due, reads, mistake, basis });
  }
  return { ...graph, notebook, states };
}

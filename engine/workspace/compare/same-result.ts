import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import { differOnlyInWorkers } from '../../model/comparison-variants.ts';
import type { ResultMatch } from '../../model/comparison.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import { maxBy, sum } from '../../model/statistics.ts';
import { packagePath } from '../../package-path.ts';
import { matchTables, type Match } from './match-tables.ts';

export interface Outcome {
  settings: RunSettings;
  results: Record<string, StoredTable>;
}

/** Up to here, the check is quicker than starting a thread for it. */
const SMALL_BYTES = 256 * 1024;
const CLOSEST_FIRST: ResultMatch[] = ['identical', 'reordered', 'close', 'unchecked', 'different'];

async function match(expected: StoredTable, actual: StoredTable, signal?: AbortSignal) {
  const bytes = sum([...expected.parts, ...actual.parts].flat(), (block) => block.bytes);
  if (bytes <= SMALL_BYTES) return matchTables(expected, actual);
  const script = packagePath('dist', 'match-tables.thread.js');
  const thread = new Worker(script, { workerData: { expected, actual } });
  try {
    const [found] = (await once(thread, 'message', { signal })) as [Match];
    return found;
  } finally {
    await thread.terminate();
  }
}

/**
 * Compares every result of two runs. The number of local workers must change nothing at all. Other
 * settings may change the order of rows, and the last digits of sums.
 */
export async function checkResults(
  expected: Outcome,
  actual: Outcome,
  signal?: AbortSignal,
): Promise<Match> {
  const matches: Match[] = [];
  for (const [name, table] of Object.entries(expected.results)) {
    const other = actual.results[name];
    matches.push(other ? await match(table, other, signal) : { match: 'unchecked' });
  }
  const worst = maxBy(matches, (found) => CLOSEST_FIRST.indexOf(found.match));
  if (!worst) return { match: 'unchecked' };

  const mustBeExact =
    expected.settings.engine !== 'spark' && differOnlyInWorkers(expected.settings, actual.settings);
  if (mustBeExact && (worst.match === 'reordered' || worst.match === 'close')) {
    const what = worst.match === 'close' ? 'some last digits differ' : 'the order of rows differs';
    return { match: 'different', detail: what };
  }
  return worst;
}

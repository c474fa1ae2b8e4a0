import type { StoredTable } from '../../formats/stored/stored-table.ts';
import type { Comparison, Work } from '../../model/comparison.ts';
import { StagelightError } from '../../model/errors.ts';
import type { RunEvent } from '../../model/events.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import { foldEvents, lostExecutors } from '../../model/run-state/index.ts';
import { assembleComparison, type MeasuredVariant } from './assemble.ts';
import { measure } from './measurement.ts';
import { checkResults, type Outcome } from './same-result.ts';

export interface PastRun {
  runId: string;
  work?: Work;
  settings: RunSettings;
  events: Iterable<RunEvent>;
  result?: StoredTable;
}

/** Compares runs that have already happened, from their events. The first is the baseline. */
export async function compareRuns(runs: PastRun[]): Promise<Comparison> {
  const measured: MeasuredVariant[] = [];
  let baseline: Outcome | undefined;
  for (const { runId, work, events, result, ...given } of runs) {
    const state = foldEvents(events);
    if (state.status !== 'succeeded') {
      throw new StagelightError(
        'conflict',
        `Run ${runId} did not succeed, so it has no time to compare.`,
      );
    }
    const run = measure(state);
    const { engine, workers } = run;
    // What happened counts: a drill may come too late to kill, and a worker may die without one.
    const killWorkerAfter = lostExecutors(state).length > 0 ? 1 : undefined;
    const settings = { ...given.settings, engine, workers, killWorkerAfter };
    const outcome: Outcome = { settings, results: result ? { result } : {} };
    measured.push({
      runId,
      work,
      settings,
      runs: [run],
      startupMs: run.startupMs,
      stagingMs: run.stagingMs,
      result: baseline ? await checkResults(baseline, outcome) : { match: 'identical' },
    });
    baseline ??= outcome;
  }
  return assembleComparison(measured);
}

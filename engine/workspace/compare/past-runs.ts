import type { StoredTable } from '../../formats/stored/stored-table.ts';
import type { Comparison } from '../../model/comparison.ts';
import { StagelightError } from '../../model/errors.ts';
import type { RunEvent } from '../../model/events.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import { foldEvents } from '../../model/run-state/index.ts';
import { assembleComparison, type MeasuredVariant } from './assemble.ts';
import { measure } from './measurement.ts';
import { checkResults, type Outcome } from './same-result.ts';

export interface PastRun {
  runId: string;
  /** Worth giving where the runs differ in more than their settings, such as in job or data. */
  label?: string;
  settings: RunSettings;
  events: Iterable<RunEvent>;
  result?: StoredTable;
}

/** Compares runs that have already happened, from their events. The first is the baseline. */
export async function compareRuns(runs: PastRun[]): Promise<Comparison> {
  const measured: MeasuredVariant[] = [];
  let baseline: Outcome | undefined;
  for (const { runId, label, events, result, ...given } of runs) {
    const state = foldEvents(events);
    if (state.status !== 'succeeded') {
      throw new StagelightError(
        'conflict',
        `Run ${runId} did not succeed, so it has no time to compare.`,
      );
    }
    const run = measure(state);
    const settings = { ...given.settings, engine: run.engine, workers: run.workers };
    const outcome: Outcome = { settings, results: result ? { result } : {} };
    measured.push({
      runId,
      label,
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

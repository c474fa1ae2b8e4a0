import { plural } from '@/components/ui/format.ts';
import type { RunEntry } from '@/engine/model/api/runs.ts';
import { describeSettings, differingSettings } from '@/engine/model/comparison-variants.ts';

/** Where a run ran, each setting that was not the default, and the workers that it really lost. */
export function runSettingsText({
  settings,
  engine,
  workers,
  workersLost,
  firstRows,
}: RunEntry): string[] {
  const used = {
    ...settings,
    engine,
    workers: workers ?? settings.workers,
    killWorkerAfter: undefined,
  };
  return [
    ...(firstRows ? [`the first ${plural(firstRows, 'row')}`] : []),
    ...describeSettings(used, differingSettings([{}, used])),
    ...(workersLost
      ? [`${workersLost > 1 ? plural(workersLost, 'worker') : 'a worker'} killed`]
      : []),
  ];
}

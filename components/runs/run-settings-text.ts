import type { Run } from '@/engine/model/api/runs.ts';
import { describeSettings, differingSettings } from '@/engine/model/comparison-variants.ts';

/** Where a run ran, and each setting that was not the default. */
export function runSettingsText({ settings, engine, workers }: Run): string[] {
  const used = { ...settings, engine, workers: workers ?? settings.workers };
  return describeSettings(used, differingSettings([{}, used]));
}

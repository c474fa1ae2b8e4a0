'use client';

import { ChevronDown, GitCompareArrows } from 'lucide-react';
import { useState } from 'react';
import { api } from '@/components/api/client.ts';
import { useOpen } from '@/components/runs/use-open.ts';
import { Button } from '@/components/ui/button.tsx';
import { VARIANTS, workerCounts } from '@/engine/model/comparison-variants.ts';
import type { ExperimentInput } from '@/engine/model/comparison.ts';
import type { JobKind } from '@/engine/model/job.ts';
import { VariantsDialog } from './variants-dialog.tsx';

interface CompareButtonProps {
  kind: JobKind;
  start: (experiment: ExperimentInput) => Promise<{ id: string }>;
  /** One click also times the Spark cluster. */
  withSpark?: boolean;
  disabled?: boolean;
  variant?: 'primary' | 'secondary';
}

/** What one click compares: one worker with several. */
export async function workersExperiment(withSpark = false): Promise<ExperimentInput> {
  const { cores } = await api('getSystem');
  const local = workerCounts(cores).map(VARIANTS.workers);
  return { variants: withSpark ? [...local, VARIANTS.spark] : local };
}

export function CompareButton({
  kind,
  start,
  withSpark,
  disabled,
  variant = 'secondary',
}: CompareButtonProps) {
  const [choosing, setChoosing] = useState(false);
  const compare = useOpen('compare', async () => start(await workersExperiment(withSpark)));
  return (
    <span className="inline-flex">
      <Button
        {...{ variant, disabled }}
        icon={GitCompareArrows}
        title="Compare one worker with several"
        busy={compare.busy}
        className="rounded-r-none"
        onClick={() => compare.run()}
      >
        Compare
      </Button>
      <Button
        {...{ variant, disabled }}
        icon={ChevronDown}
        aria-label="Choose variants"
        aria-haspopup="dialog"
        className={`rounded-l-none ${variant === 'primary' ? 'ml-px' : '-ml-px'}`}
        onClick={() => setChoosing(true)}
      />
      {choosing && <VariantsDialog kind={kind} start={start} onClose={() => setChoosing(false)} />}
    </span>
  );
}

import { CircleAlert, CircleCheck, Info } from 'lucide-react';
import { Card } from '@/components/ui/card.tsx';
import type { ComparisonDetail } from '@/engine/model/api/comparisons.ts';
import type { Comparison } from '@/engine/model/comparison.ts';
import { ExecutorTasks } from './executor-tasks.tsx';
import { LostTime } from './lost-time.tsx';
import { NextSteps } from './next-steps.tsx';
import { ScalingChart, SweepChart } from './speedup-charts.tsx';
import { StagesSideBySide } from './stages-side-by-side.tsx';
import { VariantTable } from './variant-table.tsx';

interface ComparisonResultProps {
  entry: ComparisonDetail;
  comparison: Comparison;
}

export function ComparisonResult({ entry, comparison }: ComparisonResultProps) {
  const { variants, sweep } = comparison;
  return (
    <>
      <Verdict comparison={comparison} />
      <VariantTable comparison={comparison} />
      {entry.experiment && <NextSteps entry={entry} experiment={entry.experiment} />}
      {sweep && <SweepChart variants={variants} sweep={sweep} />}
      {variants.some((variant) => variant.scaling) && (
        <div className="grid grid-cols-1 gap-4 xl:grid-cols-2">
          <ScalingChart variants={variants} />
          <LostTime variants={variants} />
        </div>
      )}
      <div
        className={`grid grid-cols-1 items-start gap-4 ${variants.length > 2 ? '' : 'xl:grid-cols-2'}`}
      >
        <StagesSideBySide variants={variants} />
        <ExecutorTasks variants={variants} />
      </div>
    </>
  );
}

function Verdict({
  comparison: { verdict, sameResult, resultCheck, notes },
}: {
  comparison: Comparison;
}) {
  const Mark = sameResult ? CircleCheck : CircleAlert;
  return (
    <Card>
      <section aria-label="Verdict" className="flex flex-col gap-1.5 sm:p-1">
        <p className="mb-1 max-w-4xl text-xl leading-7 font-semibold tracking-tight text-balance">
          {verdict}
        </p>
        <p className="flex gap-2 wrap-anywhere">
          <Mark
            className={`mt-0.5 size-4 shrink-0 ${sameResult ? 'text-success' : 'text-warning'}`}
            aria-hidden
          />
          {resultCheck}
        </p>
        {notes.map((note) => (
          <p key={note} className="flex gap-2 text-muted">
            <Info className="mt-0.5 size-4 shrink-0" aria-hidden />
            {note}
          </p>
        ))}
      </section>
    </Card>
  );
}

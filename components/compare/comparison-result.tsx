import { CircleAlert, CircleCheck, Info } from 'lucide-react';
import type { ReactNode } from 'react';
import { Card } from '@/components/ui/card.tsx';
import { useScopedLabel } from '@/components/ui/scope.ts';
import type { Comparison } from '@/engine/model/comparison.ts';
import { ExecutorTasks } from './executor-tasks.tsx';
import { LostTime } from './lost-time.tsx';
import { ScalingChart, SweepChart } from './speedup-charts.tsx';
import { StagesSideBySide } from './stages-side-by-side.tsx';
import { VariantTable } from './variant-table.tsx';
import { WorkDifferences } from './work-differences.tsx';

interface ComparisonResultProps {
  comparison: Comparison;
  /** What to try next, which follows the times. */
  children?: ReactNode;
}

export function ComparisonResult({ comparison, children }: ComparisonResultProps) {
  const { variants, sweep } = comparison;
  return (
    <>
      <Verdict comparison={comparison} />
      <VariantTable comparison={comparison} />
      <WorkDifferences variants={variants} />
      {children}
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
      <section aria-label={useScopedLabel('Verdict')} className="flex flex-col gap-1.5 sm:p-1">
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

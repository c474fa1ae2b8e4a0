import { Card } from '@/components/ui/card.tsx';
import { formatDuration, plural } from '@/components/ui/format.ts';
import { Progress } from '@/components/ui/progress.tsx';
import type { ComparisonDetail } from '@/engine/model/api/comparisons.ts';
import { median } from '@/engine/model/statistics.ts';
import { TimeBar } from './time-bar.tsx';

const WAITING =
  'Waiting until its data is ready and nothing else is running, to keep the times fair.';

export function ComparisonProgress({ entry: { progress } }: { entry: ComparisonDetail }) {
  const { variants = [] } = progress ?? {};
  const scaleMs = Math.max(0, ...variants.flatMap((variant) => variant.timesMs));
  return (
    <Card
      title="Measuring"
      description={progress && `${progress.done} of ${plural(progress.total, 'run')}`}
    >
      <p className="mb-2">{progress?.activity ?? WAITING}</p>
      <Progress label="Comparison progress" value={progress && progress.done / progress.total} />
      {variants.map(({ label, timesMs }) => (
        <div
          key={label}
          className="mt-3 grid grid-cols-[minmax(0,9rem)_1fr_4rem] items-center gap-3"
        >
          <span className="truncate font-medium">{label}</span>
          <TimeBar timesMs={timesMs} scaleMs={scaleMs} />
          <span className="text-right tabular-nums">
            {timesMs.length > 0 ? formatDuration(median(timesMs)) : '–'}
          </span>
        </div>
      ))}
    </Card>
  );
}

import { formatDuration } from '@/components/ui/format.ts';
import { seriesColor } from '@/components/ui/palette.ts';
import { durationOf, type StageState } from '@/engine/model/run-state/index.ts';
import { quartiles } from '@/engine/model/statistics.ts';

/** A box plot of a stage's task times, on a scale from zero to its slowest, over the five figures. */
export function TaskTimes({ stage }: { stage: StageState }) {
  const finished = stage.attempts.filter((attempt) => attempt.status === 'finished');
  if (finished.length === 0) return <span className="text-muted">–</span>;
  if (finished.length === 1) return formatDuration(durationOf(finished[0]!, 0));
  const figures = quartiles(finished.map((attempt) => durationOf(attempt, 0)));
  const [min, lower, median, upper, max] = figures;
  const at = (ms: number) => `${(100 * ms) / (max || 1)}%`;
  const inSeconds = median >= 1000;
  const text = figures.map((ms) =>
    inSeconds ? (ms / 1000).toFixed(1) : String(Number(ms.toFixed(ms < 10 ? 1 : 0))),
  );
  return (
    <div className="flex flex-col gap-0.5 py-1.5" title={figures.map(formatDuration).join(', ')}>
      <svg
        className="h-2.5 w-full min-w-28 overflow-visible"
        style={{ color: seriesColor(stage.id) }}
        aria-hidden
      >
        <line x2="100%" y1={5} y2={5} className="stroke-line" />
        <line x1={at(min)} x2={at(max)} y1={5} y2={5} stroke="currentColor" />
        <rect
          x={at(lower)}
          width={at(upper - lower)}
          y={1}
          height={8}
          rx={1}
          fill="currentColor"
          opacity={0.4}
        />
        <line x1={at(median)} x2={at(median)} y2={10} stroke="currentColor" strokeWidth={2} />
      </svg>
      <span className="text-xs text-muted tabular-nums">
        {text[0]} · {text[1]} · <span className="font-medium text-ink">{text[2]}</span> · {text[3]}{' '}
        · {text[4]} {inSeconds ? 's' : 'ms'}
      </span>
    </div>
  );
}

import { formatDuration } from '@/components/ui/format.ts';
import { median } from '@/engine/model/statistics.ts';

interface TimeBarProps {
  timesMs: number[];
  /** The time at the bar's full width. */
  scaleMs: number;
}

/** A bar up to the median, with a tick for each run. */
export function TimeBar({ timesMs, scaleMs }: TimeBarProps) {
  const at = (ms: number) => `${(100 * ms) / (scaleMs || 1)}%`;
  return (
    <div
      aria-hidden
      className="relative h-5 min-w-24"
      title={timesMs.map(formatDuration).join(', ')}
    >
      <div
        className="h-full rounded-r-sm bg-accent-solid/35"
        style={{ width: at(median(timesMs)) }}
      />
      {timesMs.map((ms, i) => (
        <span
          key={i}
          className="absolute inset-y-1 -ml-px w-0.5 rounded-full bg-accent"
          style={{ left: at(ms) }}
        />
      ))}
    </div>
  );
}

import { ChevronRight } from 'lucide-react';
import { memo } from 'react';
import type { RunDetail } from '@/engine/model/api/runs.ts';

type Sourced = Pick<RunDetail, 'source' | 'params' | 'columns' | 'error'>;

/** Exactly what ran. It starts open where an error points into it. */
export const RunSource = memo(function RunSource({ run, open }: { run: Sourced; open?: boolean }) {
  const { source, params, columns, error } = run;
  const { start = 0, end = 0 } = error?.span ?? {};
  const given = [
    ...Object.entries(params).map(([name, value]) => `:${name} = ${JSON.stringify(value)}`),
    ...Object.entries(columns).map(([role, column]) => `${role} ← ${column}`),
  ];
  return (
    <details
      open={open ?? end > start}
      className="group min-w-0 rounded-lg border bg-surface shadow-card"
    >
      <summary className="flex min-h-11 list-none flex-wrap items-center gap-x-3 gap-y-1 rounded-lg px-4 py-1.5">
        <span className="flex items-center gap-1.5 font-semibold">
          <ChevronRight className="size-3.5 text-muted group-open:rotate-90" aria-hidden />
          The source that ran
        </span>
        {given.map((text) => (
          <code key={text} className="rounded bg-sunken px-1.5 text-xs text-muted wrap-anywhere">
            {text}
          </code>
        ))}
      </summary>
      <pre className="border-t p-4 font-mono text-xs leading-5 whitespace-pre-wrap wrap-anywhere">
        {source.slice(0, start)}
        {end > start && (
          <mark className="bg-danger-soft text-danger underline decoration-wavy">
            {source.slice(start, end)}
          </mark>
        )}
        {source.slice(end)}
      </pre>
    </details>
  );
});

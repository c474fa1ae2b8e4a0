import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatNumber } from '@/components/ui/format.ts';
import { scriptOutput, type RunState } from '@/engine/model/run-state/index.ts';

const SHOWN_LINES = 1000;

export function ScriptOutput({ state }: { state: RunState }) {
  const { counters, log: finished } = scriptOutput(state);
  // The task that failed has no report, and its lines are the ones that are wanted first.
  const failed = state.error?.log?.map((line) => ({ line: `failed task: ${line}` })) ?? [];
  const log: typeof finished = [...failed, ...finished];
  const unknown = state.status === 'failed' && !state.error?.log;
  const cut = `The first ${formatCount(SHOWN_LINES)} of ${formatCount(log.length)} lines; the event log has all.`;
  return (
    <div className="grid grid-cols-1 items-start gap-4 md:grid-cols-[20rem_minmax(0,1fr)]">
      <Card title="Counters" flush>
        {counters.size === 0 ? (
          <p className="p-4 text-muted">The script has counted nothing.</p>
        ) : (
          <dl className="divide-y">
            {[...counters].map(([name, value]) => (
              <div key={name} className="flex justify-between gap-4 px-4 py-2">
                <dt className="wrap-anywhere">{name}</dt>
                <dd className="font-medium">{formatNumber(value)}</dd>
              </div>
            ))}
          </dl>
        )}
      </Card>
      <Card title="Log" description={log.length > SHOWN_LINES && cut} flush>
        {log.length === 0 ? (
          <p className="p-4 text-muted">
            {unknown
              ? 'No log was kept of the task that failed.'
              : 'The script has logged nothing.'}
          </p>
        ) : (
          <ol
            aria-label="Log lines"
            tabIndex={0}
            className="max-h-80 overflow-y-auto px-4 py-3 font-mono text-xs leading-5 -outline-offset-2"
          >
            {log.slice(0, SHOWN_LINES).map(({ stage, task, line }, i) => (
              <li key={i} className="whitespace-pre-wrap wrap-anywhere">
                {stage !== undefined && (
                  <span className="text-muted">
                    {state.stages.get(stage)?.role} {task}{' '}
                  </span>
                )}
                {line}
              </li>
            ))}
          </ol>
        )}
      </Card>
    </div>
  );
}

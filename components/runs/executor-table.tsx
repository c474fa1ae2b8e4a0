import { Badge } from '@/components/ui/badge.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatDuration, formatPercent, formatSize } from '@/components/ui/format.ts';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import { executorTime, type ExecutorState, type RunState } from '@/engine/model/run-state/index.ts';
import { Meter } from './meter.tsx';

const FIGURES = [
  'Running',
  'Finished',
  'Failed',
  'Busy',
  'Idle',
  'Rows in',
  'Bytes in',
  'Bytes out',
];

export function ExecutorTable({ state }: { state: RunState }) {
  if (state.executors.size === 0) return null;
  return (
    <Card title="Executors" flush>
      <Table label="Tasks and time per executor">
        <thead>
          <tr>
            <Th>Executor</Th>
            {FIGURES.map((title) => (
              <Th key={title} numeric>
                {title}
              </Th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...state.executors.values()].map((executor) => (
            <ExecutorRow key={executor.id} executor={executor} now={state.time} />
          ))}
        </tbody>
      </Table>
    </Card>
  );
}

function ExecutorRow({ executor, now }: { executor: ExecutorState; now: number }) {
  const { id, lost, running, finished, failed, totals } = executor;
  const { busyMs, idleMs } = executorTime(executor, now);
  const busy = busyMs / (busyMs + idleMs || 1);
  return (
    <tr>
      <Td className="font-medium">
        <span className="flex items-center gap-2" title={lost?.message}>
          {id}
          {lost && <Badge tone="danger">Lost</Badge>}
        </span>
      </Td>
      <Td numeric className={running > 0 ? '' : 'text-muted'}>
        {running}
      </Td>
      <Td numeric>{formatCount(finished)}</Td>
      <Td numeric className={failed > 0 ? 'font-medium text-danger' : 'text-muted'}>
        {failed}
      </Td>
      <Td numeric>
        <span className="flex items-center justify-end gap-2">
          {formatDuration(busyMs)}
          <Meter share={busy} className="w-12" />
          <span className="w-8 text-xs text-muted">{formatPercent(busy)}</span>
        </span>
      </Td>
      <Td numeric>{formatDuration(idleMs)}</Td>
      <Td numeric>{formatCount(totals.rowsIn)}</Td>
      <Td numeric>{formatSize(totals.bytesIn)}</Td>
      <Td numeric>{formatSize(totals.bytesOut)}</Td>
    </tr>
  );
}

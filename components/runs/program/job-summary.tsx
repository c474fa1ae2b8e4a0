import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatDuration } from '@/components/ui/format.ts';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import {
  durationOf,
  readsPersisted,
  stagesByJob,
  type RunState,
} from '@/engine/model/run-state/index.ts';
import { sum } from '@/engine/model/statistics.ts';
import { byAction } from './job-table.tsx';

/** A program's jobs for a report: a row for each action, however often a loop ran it. */
export function JobSummary({ state }: { state: RunState }) {
  if (state.jobs.length === 0) return null;
  const stages = stagesByJob(state);
  const groups = byAction(state.jobs.flatMap((job, id) => ({ ...job, id })));
  return (
    <Card title="Jobs" flush>
      <Table label="Jobs by action and line">
        <thead>
          <tr>
            <Th>Action</Th>
            {['Jobs', 'Stages', 'From cache', 'Skipped', 'Wall time'].map((title) => (
              <Th key={title} numeric>
                {title}
              </Th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...groups].map(([action, jobs]) => {
            const own = jobs.flatMap(({ id }) => stages[id]!);
            return (
              <tr key={action}>
                <Td className="font-medium">{action}</Td>
                <Td numeric>{formatCount(jobs.length)}</Td>
                <Td numeric>{formatCount(own.length)}</Td>
                <Td numeric>{formatCount(own.filter(readsPersisted).length)}</Td>
                <Td numeric>{formatCount(sum(jobs, ({ skipped }) => skipped?.length ?? 0))}</Td>
                <Td numeric>{formatDuration(sum(jobs, (job) => durationOf(job, state.time)))}</Td>
              </tr>
            );
          })}
        </tbody>
      </Table>
    </Card>
  );
}

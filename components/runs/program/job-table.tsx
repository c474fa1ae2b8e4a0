import clsx from 'clsx';
import { useMemo, useState } from 'react';
import { Badge } from '@/components/ui/badge.tsx';
import { Card } from '@/components/ui/card.tsx';
import { Select } from '@/components/ui/fields.tsx';
import { formatCount, formatDuration, plural } from '@/components/ui/format.ts';
import { usePages } from '@/components/ui/pager.tsx';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import {
  durationOf,
  finishedTasks,
  hasEnded,
  readsPersisted,
  stagesByJob,
  type JobState,
  type RunState,
  type StageState,
} from '@/engine/model/run-state/index.ts';
import { sum } from '@/engine/model/statistics.ts';
import { StageMark } from '../stages/stage-mark.tsx';

const PAGE_SIZE = 10;
const MOST_STAGES = 6;

type Job = JobState & { id: number };

const actionOf = ({ name, line }: JobState) => (line ? `${name} at line ${line}` : name);

/** A loop starts many jobs from one line. */
export function byAction(jobs: Job[]): Map<string, Job[]> {
  const groups = new Map<string, Job[]>();
  for (const job of jobs)
    if (!groups.get(actionOf(job))?.push(job)) groups.set(actionOf(job), [job]);
  return groups;
}

interface JobTableProps {
  state: RunState;
  source: string;
  shownJob: number;
  onShow: (job: number) => void;
}

export function JobTable({ state, source, shownJob, onShow }: JobTableProps) {
  const [action, setAction] = useState('');
  const lines = useMemo(() => source.split('\n'), [source]);
  const jobs = state.jobs.flatMap((job, id) => ({ ...job, id }));
  const groups = byAction(jobs);
  const listed = groups.get(action) ?? jobs;
  const { shown, pager } = usePages(
    listed,
    PAGE_SIZE,
    'jobs',
    listed.findIndex(({ id }) => id === shownJob),
  );
  const stages = stagesByJob(state);
  const filter = jobs.length > PAGE_SIZE && (
    <Select
      compact
      aria-label="Action"
      className="max-w-64"
      value={groups.has(action) ? action : ''}
      onChange={({ target }) => setAction(target.value)}
    >
      <option value="">All actions</option>
      {[...groups].map(([label, some]) => (
        <option key={label} value={label}>
          {`${label}: ${plural(some.length, 'job')}, ${formatDuration(sum(some, (job) => durationOf(job, state.time)))}`}
        </option>
      ))}
    </Select>
  );
  return (
    <Card
      title="Jobs"
      description="Choose one to see its stages"
      actions={
        <>
          {filter}
          {pager}
        </>
      }
      flush
    >
      <Table label="Jobs by action and line">
        <thead>
          <tr>
            <Th numeric className="w-px">
              Job
            </Th>
            <Th>Action</Th>
            <Th>Stages</Th>
            <Th numeric>Tasks</Th>
            <Th numeric>Wall time</Th>
          </tr>
        </thead>
        <tbody>
          {shown.map((job) => (
            <tr
              key={job.id}
              className={clsx(job.id === shownJob && 'shadow-[inset_3px_0_var(--color-accent)]')}
            >
              <Td numeric className="text-muted">
                {job.id}
              </Td>
              <Td className="w-1/3 max-w-0 min-w-48 py-1.5">
                <div className="flex items-center gap-2">
                  <button
                    type="button"
                    aria-pressed={job.id === shownJob}
                    className="min-h-6 truncate rounded-xs font-medium hover:text-accent aria-pressed:text-accent"
                    onClick={() => onShow(job.id)}
                  >
                    {actionOf(job)}
                  </button>
                  {job.status === 'failed' && <Badge tone="danger">failed</Badge>}
                  {job.status === 'running' && !hasEnded(state.status) && (
                    <Badge tone="accent">running</Badge>
                  )}
                </div>
                {job.line && (
                  <code className="block truncate text-xs text-muted">
                    {lines[job.line - 1]?.trim()}
                  </code>
                )}
              </Td>
              <Td className="min-w-56 py-1.5">
                <JobStages
                  own={stages[job.id]!}
                  skipped={(job.skipped ?? []).flatMap((id) => state.stages.get(id) ?? [])}
                />
              </Td>
              <Td numeric>{formatCount(sum(stages[job.id]!, finishedTasks))}</Td>
              <Td numeric>{formatDuration(durationOf(job, state.time))}</Td>
            </tr>
          ))}
        </tbody>
      </Table>
    </Card>
  );
}

function JobStages({ own, skipped }: { own: StageState[]; skipped: StageState[] }) {
  const all = [...skipped, ...own];
  return (
    <ul className="flex flex-wrap gap-1 text-xs">
      {all.slice(0, MOST_STAGES).map((stage, i) => (
        <li
          key={stage.id}
          className={clsx(
            'flex h-6 items-center rounded border px-1.5',
            i < skipped.length && 'border-dashed border-line-strong text-muted',
          )}
        >
          <StageMark stage={stage.id} />
          <span className="max-w-52 truncate">{stage.name}</span>
          {i < skipped.length ? (
            <span
              className="ml-1.5 font-medium"
              title="An earlier job ran it, and its output still stood"
            >
              skipped
            </span>
          ) : (
            readsPersisted(stage) && (
              <span className="ml-1.5 font-medium text-success">from cache</span>
            )
          )}
        </li>
      ))}
      {all.length > MOST_STAGES && (
        <li className="px-1 leading-6 text-muted">
          and {formatCount(all.length - MOST_STAGES)} more
        </li>
      )}
    </ul>
  );
}

import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatDuration, formatPercent, formatSize } from '@/components/ui/format.ts';
import { usePages } from '@/components/ui/pager.tsx';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import {
  countedStages,
  durationOf,
  shufflingStages,
  soFar,
  type RunState,
  type StageState,
} from '@/engine/model/run-state/index.ts';
import { StageMark } from './stage-mark.tsx';
import { StageProgress } from './stage-progress.tsx';
import { TaskTimes } from './task-times.tsx';

/** A column's title, and its entry for a stage; false where there is nothing to show. */
type Figure = [
  string,
  (stage: StageState, state: RunState, shuffling: Set<StageState>) => string | false,
];

const FIGURES: Figure[] = [
  [
    'Wall time',
    (stage, { time }) => stage.status !== 'pending' && formatDuration(durationOf(stage, time)),
  ],
  ['Read', ({ totals }) => totals.readMs > 0 && formatDuration(totals.readMs)],
  ['Compute', ({ totals }) => totals.computeMs > 0 && formatDuration(totals.computeMs)],
  ['Shuffle', ({ totals }) => totals.shuffleMs > 0 && formatDuration(totals.shuffleMs)],
  [
    'Rows in',
    (stage) => stage.finished + stage.underWay.size > 0 && formatCount(soFar(stage, 'rowsIn')),
  ],
  ['Skipped unread', ({ totals }) => totals.rowsSkipped > 0 && formatCount(totals.rowsSkipped)],
  // Spark does not count the rows of a last stage, so its zero is no measurement.
  [
    'Rows out',
    ({ totals, finished }, { engine }) =>
      (engine === 'spark' ? totals.rowsOut : finished) > 0 && formatCount(totals.rowsOut),
  ],
  [
    'Estimated',
    ({ estimatedRows }) => estimatedRows !== undefined && formatCount(Math.round(estimatedRows)),
  ],
  [
    'Shuffled',
    (stage, _, shuffling) =>
      stage.finished + stage.underWay.size > 0 &&
      shuffling.has(stage) &&
      formatSize(soFar(stage, 'bytesOut')),
  ],
  ['Spilled', ({ totals }) => totals.spillBytes > 0 && formatSize(totals.spillBytes)],
  [
    'Rows saved by combiner',
    ({ totals: { combinerRowsIn, combinerRowsOut } }) =>
      combinerRowsIn > 0 && formatPercent(Math.max(0, 1 - combinerRowsOut / combinerRowsIn)),
  ],
];

/** These are shown only where a stage has them. */
const OCCASIONAL = ['Skipped unread', 'Estimated', 'Spilled'];

interface StageTableProps {
  state: RunState;
  /** Unstated, all that count. */
  stages?: StageState[];
  title?: string;
  pageSize?: number;
}

export function StageTable({
  state,
  stages: all = countedStages(state),
  title = 'Stages',
  pageSize = 200,
}: StageTableProps) {
  const running = all.findIndex(({ status }) => status === 'running');
  const { shown: stages, pager } = usePages(all, pageSize, 'stages', running);
  const shuffling = new Set(shufflingStages(state));
  const figures = FIGURES.filter(
    ([title, entry]) =>
      !OCCASIONAL.includes(title) || stages.some((stage) => entry(stage, state, shuffling)),
  );
  return (
    <Card
      title={title}
      actions={pager}
      description="Read, compute and shuffle are summed over tasks"
      flush
    >
      <Table label="Figures per stage">
        <thead>
          <tr>
            <Th>Stage</Th>
            {figures.map(([title]) => (
              <Th key={title} numeric className="px-1.5! whitespace-normal!">
                {title}
              </Th>
            ))}
            <Th className="pl-4! whitespace-normal!">Task time: min, quartiles, max</Th>
          </tr>
        </thead>
        <tbody>
          {stages.map((stage) => (
            <tr key={stage.id}>
              <Td className="w-1/4 max-w-0 min-w-36 py-1.5">
                {' '}
                <div className="flex items-center">
                  <StageMark stage={stage.id} />
                  <span className="truncate font-medium" title={stage.name}>
                    {stage.name}
                  </span>
                  <span className="ml-2 text-xs text-muted">
                    {stage.role}
                    {(stage.fromCache || stage.totals.cachedTasks > 0) && ', cached'}
                  </span>
                </div>
                <StageProgress stage={stage} />
              </Td>
              {figures.map(([title, entry]) => (
                <Td key={title} numeric className="px-1.5!">
                  {entry(stage, state, shuffling) || <span className="text-muted">–</span>}
                </Td>
              ))}
              <Td className="pl-4! whitespace-normal!">
                <TaskTimes stage={stage} />
              </Td>
            </tr>
          ))}
        </tbody>
      </Table>
    </Card>
  );
}

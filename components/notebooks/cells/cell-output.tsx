import clsx from 'clsx';
import { ArrowUpRight } from 'lucide-react';
import { memo } from 'react';
import { ComparisonProgress } from '@/components/compare/comparison-progress.tsx';
import { ComparisonResult } from '@/components/compare/comparison-result.tsx';
import { clustersOf } from '@/components/results/cluster-charts.tsx';
import { ChartEditor } from '@/components/results/result-chart.tsx';
import { ResultTable } from '@/components/results/result-table.tsx';
import { RunResults } from '@/components/results/run-results.tsx';
import { Findings } from '@/components/runs/findings.tsx';
import { Printed, StoredPrinted } from '@/components/runs/program/printed.tsx';
import { ProgramJobs } from '@/components/runs/program/program-jobs.tsx';
import { SavedFiles } from '@/components/runs/program/saved-files.tsx';
import { RunSummary } from '@/components/runs/run-summary.tsx';
import { StageTable } from '@/components/runs/stages/stage-table.tsx';
import { useFollowedRun } from '@/components/runs/use-followed-run.ts';
import { ButtonLink } from '@/components/ui/button.tsx';
import { Checkbox } from '@/components/ui/fields.tsx';
import { formatDuration } from '@/components/ui/format.ts';
import { LoadingState } from '@/components/ui/states.tsx';
import { Tabs } from '@/components/ui/tabs.tsx';
import { useQueryParam } from '@/components/ui/use-query-param.ts';
import { isUnderWay, type CellState } from '@/engine/model/api/notebooks.ts';
import { onlyPrinted } from '@/engine/model/api/programs.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { isProgram, type Chart } from '@/engine/model/job.ts';
import { withChart, type Attributes } from '@/engine/model/notebook/attributes.ts';
import { hasEnded } from '@/engine/model/run-state/index.ts';
import { CellChart, shownChart, statedChart } from './cell-chart.tsx';
import { CellMessages } from './cell-messages.tsx';

interface CellOutputProps {
  state: CellState;
  attributes: Attributes;
  onAttributes: (attributes: Attributes) => void;
}

export const CellOutput = memo(function CellOutput(props: CellOutputProps) {
  const { state } = props;
  const { run, stale } = state;
  return (
    <div
      className={clsx(
        'flex flex-col gap-2 border-l-2 pl-2 [--grid-most:20rem] sm:ml-1 sm:pl-3',
        stale && !isUnderWay(state) ? 'border-warning' : 'border-transparent',
      )}
    >
      <div className="mt-1 flex flex-col gap-2 empty:hidden">
        <CellMessages state={state} />
        {run && isProgram(run.kind) && hasEnded(run.status) && run.status !== 'succeeded' && (
          <StoredPrinted runId={run.id} />
        )}
      </div>
      {run?.status === 'succeeded' && <OutputTabs {...props} run={run} />}
      {run && !hasEnded(run.status) && <Stages key={run.id} run={run} />}
    </div>
  );
});

function OutputTabs({
  state,
  attributes,
  onAttributes,
  run,
}: CellOutputProps & { run: RunDetail }) {
  const { comparison } = state;
  const [tab, setTab] = useQueryParam('tab', comparison ? 'comparison' : 'result');
  const result = run.results[0]!;
  const clustered = clustersOf(run) !== undefined;
  const shown = shownChart(attributes, run);
  const setChart = (chart: Chart | 'none') => onAttributes(withChart(attributes, chart));
  const beside = shown && result.columns.length <= 3;

  const hasTable = !onlyPrinted(run);

  const table = clustered ? (
    <RunResults key={run.id} run={run} saver={() => null} />
  ) : (
    <div className={clsx('grid grid-cols-1 items-start gap-3', beside && 'lg:grid-cols-[5fr_6fr]')}>
      <ResultTable key={run.id} run={run} result={result} />
      {shown && <CellChart attributes={attributes} run={run} />}
    </div>
  );
  const contents = {
    Result: (
      <>
        {isProgram(run.kind) && <StoredPrinted runId={run.id} />}
        {hasTable && table}
        {isProgram(run.kind) && <SavedFiles runId={run.id} />}
      </>
    ),
    Chart: hasTable && !clustered && result.rows > 0 && (
      <ChartEditor
        {...{ run, result }}
        chosen={statedChart(attributes)}
        onChange={setChart}
        actions={(chart) => (
          <Checkbox
            label={<span className="text-xs">Show with the result</span>}
            checked={shown}
            onChange={({ target }) => setChart(target.checked ? chart : 'none')}
          />
        )}
      />
    ),
    Stages: <Stages key={run.id} run={run} />,
    Comparison: comparison?.result ? (
      <ComparisonResult comparison={comparison.result} />
    ) : (
      comparison && !hasEnded(comparison.status) && <ComparisonProgress entry={comparison} />
    ),
  };
  const tabs = Object.entries(contents)
    .filter(([, content]) => content)
    .map(([label, content]) => ({
      value: label.toLowerCase(),
      label,
      content: <div className="flex flex-col gap-3">{content}</div>,
    }));
  const aside = (
    <>
      <span className="text-xs text-muted tabular-nums">{formatDuration(run.durationMs ?? 0)}</span>
      <ButtonLink size="sm" variant="ghost" icon={ArrowUpRight} href={`/runs/${run.id}`}>
        Dashboard
      </ButtonLink>
    </>
  );
  return <Tabs label="Output" tabs={tabs} value={tab} onChange={setTab} aside={aside} />;
}

/** The notebook's own polling brings the run's record up to date. */
const alreadyPolled = () => Promise.resolve();

function Stages({ run }: { run: RunDetail }) {
  const { state } = useFollowedRun(run, alreadyPolled).snapshot;
  const program = isProgram(run.kind);
  if (state.stages.size === 0 && (!program || state.status === 'queued'))
    return (
      <LoadingState>
        {hasEnded(run.status) ? undefined : 'Waiting for its data and for workers…'}
      </LoadingState>
    );
  return (
    <>
      {!hasEnded(run.status) && <Printed pieces={state.printed} isLive />}
      <RunSummary state={state} isProgram={program} />
      {program ? <ProgramJobs state={state} source={run.source} /> : <StageTable state={state} />}
      {state.status === 'succeeded' && <Findings run={run} state={state} />}
    </>
  );
}

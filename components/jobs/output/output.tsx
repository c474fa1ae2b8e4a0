import clsx from 'clsx';
import { ArrowUpRight, Play, Save } from 'lucide-react';
import type { ReactNode } from 'react';
import { ReportButton, useShownAt } from '@/components/report/report-button.tsx';
import { RunResults } from '@/components/results/run-results.tsx';
import { ExecutorTable } from '@/components/runs/executor-table.tsx';
import { Findings } from '@/components/runs/findings.tsx';
import { LiveActions } from '@/components/runs/run-header.tsx';
import { ProgramJobs } from '@/components/runs/program/program-jobs.tsx';
import { ProgramOutput } from '@/components/runs/program/program-output.tsx';
import { RunMessages } from '@/components/runs/run-messages.tsx';
import { RunSummary } from '@/components/runs/run-summary.tsx';
import { ScriptOutput } from '@/components/runs/script-output.tsx';
import { StageTable } from '@/components/runs/stages/stage-table.tsx';
import { Timeline } from '@/components/runs/timeline/timeline.tsx';
import { useFollowedRun } from '@/components/runs/use-followed-run.ts';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatDuration, plural } from '@/components/ui/format.ts';
import { EmptyState, ErrorState, LoadingState } from '@/components/ui/states.tsx';
import { StatusBadge } from '@/components/ui/status-badge.tsx';
import { Tabs } from '@/components/ui/tabs.tsx';
import { useQueryParam } from '@/components/ui/use-query-param.ts';
import { onlyPrinted } from '@/engine/model/api/programs.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { isProgram, type Chart } from '@/engine/model/job.ts';
import { hasEnded } from '@/engine/model/run-state/index.ts';
import { PlanCard } from '../plan-card.tsx';
import type { CheckedJob } from '../use-job-check.ts';
import type { Saving } from '../use-save.tsx';
import type { JobOutput } from './use-output.ts';

interface OutputProps {
  job: CheckedJob;
  output: JobOutput;
  saving: Saving;
}

const TABS = {
  result: 'Result',
  chart: 'Chart',
  stages: 'Stages',
  executors: 'Executors',
  log: 'Log',
};

type Contents = Partial<Record<keyof typeof TABS, ReactNode>>;

/** What came of the latest run, under the source. Before any, the plan. */
export function Output(props: OutputProps) {
  const { id, answer } = props.output;
  const absent = !id ? (
    <EmptyState icon={Play} title="Nothing has run yet">
      Press Run, or Ctrl+Enter, and the result appears here.
    </EmptyState>
  ) : answer.error ? (
    <ErrorState error={answer.error} />
  ) : (
    <LoadingState>Starting…</LoadingState>
  );
  return (
    // It keeps its height from run to run, so that the page does not jump.
    <section aria-label="Output" className={clsx('min-w-0', id && 'min-h-128 max-md:row-start-2')}>
      {answer.data ? (
        <RunOutput key={id} {...props} stored={answer.data} />
      ) : (
        <OutputTabs {...props} contents={{}} absent={<Card>{absent}</Card>} />
      )}
    </section>
  );
}

function OutputTabs({
  job,
  output,
  contents,
  absent,
  aside,
}: OutputProps & { contents: Contents; absent?: ReactNode; aside?: ReactNode }) {
  const [tab, setTab] = useQueryParam('tab', output.id ? 'result' : 'plan');
  const tabs = Object.entries(TABS)
    .filter(([value]) => value !== 'log' || job.outline.kind === 'script')
    .map(([value, label]) => ({
      value,
      label: value === 'stages' && isProgram(job.outline.kind) ? 'Jobs' : label,
      content: (
        <div className="flex flex-col gap-3">{contents[value as keyof Contents] ?? absent}</div>
      ),
    }));
  const plan = <PlanCard check={job.check} onSpark={job.form.engine === 'spark'} />;
  return (
    <Tabs
      label="Output"
      tabs={[...tabs, { value: 'plan', label: 'Plan', content: plan }]}
      value={tab}
      onChange={setTab}
      aside={aside}
    />
  );
}

function RunOutput(props: OutputProps & { stored: RunDetail }) {
  const { job, output, saving, stored } = props;
  const followed = useFollowedRun(stored, output.answer.mutate);
  const { run, status, snapshot } = followed;
  const { state } = snapshot;

  const dashboard = useShownAt(`/runs/${run.id}`);

  const saver = (chart: Chart) =>
    JSON.stringify(chart) !== JSON.stringify(job.outline.header.chart) && (
      <Button size="sm" icon={Save} busy={saving.busy} onClick={() => saving.run(chart)}>
        Save with job
      </Button>
    );
  const progress = state.stages.size > 0 && (
    <>
      <RunSummary state={state} isProgram={isProgram(run.kind)} />
      {isProgram(run.kind) ? (
        <ProgramJobs state={state} source={run.source} />
      ) : (
        <StageTable state={state} />
      )}
    </>
  );
  const messages = <RunMessages {...followed} onRun={output.show} />;
  const results = (chartOnly: boolean) => (
    <>
      {messages}
      {isProgram(run.kind) && (!chartOnly || onlyPrinted(run)) && (
        <ProgramOutput run={run} state={state} />
      )}
      {status === 'succeeded'
        ? !onlyPrinted(run) && <RunResults run={run} saver={saver} chartOnly={chartOnly} />
        : status === 'running' && progress}
    </>
  );
  const contents = {
    result: results(false),
    chart: results(true),
    stages: progress ? (
      <>
        {progress}
        {state.status === 'succeeded' && <Findings run={run} state={state} />}
      </>
    ) : (
      messages
    ),
    executors: progress ? (
      <>
        <Timeline state={state} whole={state} />
        <ExecutorTable state={state} />
      </>
    ) : (
      messages
    ),
    log: <ScriptOutput state={state} />,
  };
  const facts = [
    run.durationMs !== undefined && formatDuration(run.durationMs),
    run.firstRows && `on the first ${plural(run.firstRows, 'row')}`,
  ];
  const aside = (
    <>
      <span role="status" aria-label="Status" className="flex">
        <StatusBadge status={status} />
      </span>
      <span className="text-xs text-muted tabular-nums">{facts.filter(Boolean).join(' ')}</span>
      {!hasEnded(status) && <LiveActions run={run} running={status === 'running'} size="sm" />}
      {status === 'succeeded' && <ReportButton compact path={`/runs/${run.id}`} />}
      <ButtonLink size="sm" variant="ghost" icon={ArrowUpRight} href={dashboard}>
        Dashboard
      </ButtonLink>
    </>
  );
  return <OutputTabs {...props} contents={contents} aside={aside} />;
}

'use client';

import { Loaded } from '@/components/api/loaded.tsx';
import { Plot } from '@/components/results/chart/plot.tsx';
import { useChart } from '@/components/results/chart/use-chart.ts';
import { ClusterCharts, clustersOf } from '@/components/results/cluster-charts.tsx';
import { AS_IT_IS, tableStateSchema, viewOf } from '@/components/results/table-state.ts';
import { ExecutorTable } from '@/components/runs/executor-table.tsx';
import { Findings } from '@/components/runs/findings.tsx';
import { JobSummary } from '@/components/runs/program/job-summary.tsx';
import { Printed } from '@/components/runs/program/printed.tsx';
import { SharedData } from '@/components/runs/program/shared-data.tsx';
import { RunMessages } from '@/components/runs/run-messages.tsx';
import { WithRun } from '@/components/runs/run-page.tsx';
import { runSettingsText } from '@/components/runs/run-settings-text.ts';
import { RunSource } from '@/components/runs/run-source.tsx';
import { RunSummary } from '@/components/runs/run-summary.tsx';
import { ScriptOutput } from '@/components/runs/script-output.tsx';
import { StageTable } from '@/components/runs/stages/stage-table.tsx';
import { Card } from '@/components/ui/card.tsx';
import { LoadingState } from '@/components/ui/states.tsx';
import { useUrlState } from '@/components/ui/use-query-param.ts';
import { onlyPrinted } from '@/engine/model/api/programs.ts';
import type { ResultInfo, RunDetail } from '@/engine/model/api/runs.ts';
import { chartSchema, isProgram } from '@/engine/model/job.ts';
import { ReportTable } from './report-table.tsx';
import { Report } from './report.tsx';

export function RunReport({ id }: { id: string }) {
  return (
    <WithRun id={id}>
      {(followed) => {
        const {
          run,
          snapshot: { state, connection },
        } = followed;
        return (
          <Report entry={run} facts={runSettingsText(run)} back={`/runs/${id}`}>
            {run.description && <p className="text-base wrap-anywhere">{run.description}</p>}
            <RunMessages {...followed} />
            {isProgram(run.kind) && <Printed pieces={state.printed} isWhole />}
            {run.results[0] && !onlyPrinted(run) && <Results run={run} main={run.results[0]} />}
            <RunSource run={run} open />
            {connection === 'ended' ? (
              <>
                <RunSummary state={state} />
                {isProgram(run.kind) && <JobSummary state={state} />}
                <StageTable state={state} />
                <SharedData state={state} />
                <ExecutorTable state={state} />
                {state.status === 'succeeded' && <Findings run={run} state={state} />}
                {run.kind === 'script' && <ScriptOutput state={state} />}
              </>
            ) : (
              <LoadingState>Waiting for the run’s timings…</LoadingState>
            )}
          </Report>
        );
      }}
    </WithRun>
  );
}

/** The chart and the rows, as the page that led here showed them. */
function Results({ run, main }: { run: RunDetail; main: ResultInfo }) {
  const [state = AS_IT_IS] = useUrlState('view', tableStateSchema);
  const clusters = clustersOf(run);
  return (
    <>
      {clusters ? (
        <ClusterCharts {...clusters} />
      ) : (
        main.rows > 0 && <ReportChart run={run} result={main} />
      )}
      <ReportTable
        runId={run.id}
        result={main}
        title={clusters ? 'Centroids' : 'Result'}
        view={viewOf(main, clusters ? AS_IT_IS : state)}
      />
    </>
  );
}

function ReportChart({ run, result }: { run: RunDetail; result: ResultInfo }) {
  const [chosen] = useUrlState('chart', chartSchema);
  return (
    <Card title="Chart">
      <Loaded from={useChart(run, result, chosen)}>
        {(chart) => <Plot runId={run.id} result={result} chart={chart} />}
      </Loaded>
    </Card>
  );
}

import { ComparisonResult } from '@/components/compare/comparison-result.tsx';
import { parameterText } from '@/components/jobs/draft.ts';
import { CellChart, shownChart } from '@/components/notebooks/cells/cell-chart.tsx';
import { CellMessages } from '@/components/notebooks/cells/cell-messages.tsx';
import { Prose } from '@/components/notebooks/prose.tsx';
import { ClusterCharts, clustersOf } from '@/components/results/cluster-charts.tsx';
import { StoredPrinted } from '@/components/runs/program/printed.tsx';
import { runSettingsText } from '@/components/runs/run-settings-text.ts';
import { Callout } from '@/components/ui/callout.tsx';
import { formatDateTime, formatDuration, plural } from '@/components/ui/format.ts';
import { Scope } from '@/components/ui/scope.ts';
import { LoadingState } from '@/components/ui/states.tsx';
import { isUnderWay, type CellState, type NotebookDetail } from '@/engine/model/api/notebooks.ts';
import { onlyPrinted } from '@/engine/model/api/programs.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { isProgram } from '@/engine/model/job.ts';
import { cellLabel, isCode, readNotebook, type CodeCell } from '@/engine/model/notebook/file.ts';
import { readFrontMatter } from '@/engine/model/notebook/front-matter.ts';
import { ReportArticle } from './report-article.tsx';
import { ReportTable } from './report-table.tsx';

/** A result that other cells read is a step on the way, so a glimpse of it will do. */
const STEP_ROWS = 12;
const MOST_STAGES = 4;

/** A notebook as it is read, printed or saved, by the page and by the command line alike. */
export function NotebookArticle({ notebook }: { notebook: NotebookDetail }) {
  const file = readNotebook(notebook.source);
  const code = file.cells.filter(isCode);
  const runs = notebook.cells.flatMap(({ run }) => run ?? []);
  const latest = runs
    .map(({ createdAt }) => createdAt)
    .sort()
    .at(-1);
  const facts = [
    ...Object.values(notebook.inputs).map(({ name, sample }) => name + (sample ? ' (sample)' : '')),
    ...Object.entries(readFrontMatter(file.frontMatter).params).map(
      ([name, parameter]) => `${name} = ${parameterText(parameter.default) || 'NULL'}`,
    ),
    ...(latest ? [formatDateTime(latest)] : []),
  ];
  const machines = new Set(runs.flatMap(({ machine }) => machine ?? []));
  return (
    <ReportArticle
      title={notebook.name}
      facts={facts.join(' · ')}
      remarks={notebook.description}
      machine={[...machines].join('; and on ')}
    >
      {file.cells.map((cell, at) => {
        if (!isCode(cell)) return <Prose key={at} text={cell.text} />;
        const index = code.indexOf(cell);
        const state = notebook.cells[index]!;
        const label = cellLabel(cell, index);
        const isStep = notebook.cells.some(({ reads }) => reads.includes(state.id));
        return (
          cell.text.trim() && (
            <Scope key={at} value={{ id: state.id, label }}>
              <ReportedCell {...{ cell, state, label, isStep }} />
            </Scope>
          )
        );
      })}
    </ReportArticle>
  );
}

function timings(run: RunDetail): string {
  const stages = run.stages.map(
    ({ name, tasks, durationMs }) =>
      `${name} (${plural(tasks, 'task')}, ${formatDuration(durationMs)})`,
  );
  return [
    formatDuration(run.durationMs ?? 0),
    ...runSettingsText(run),
    stages.length > MOST_STAGES ? plural(stages.length, 'stage') : stages.join(' → '),
  ]
    .filter(Boolean)
    .join(' · ');
}

interface ReportedCellProps {
  cell: CodeCell;
  state: CellState;
  label: string;
  isStep: boolean;
}

function ReportedCell({ cell, state, label, isStep }: ReportedCellProps) {
  const { status, stale, comparison } = state;
  const run = !isUnderWay(state) && state.run?.status === 'succeeded' ? state.run : undefined;
  return (
    <>
      <div className="break-inside-avoid rounded-lg border bg-sunken px-4 py-3">
        <p className="mb-1 flex justify-between gap-4 text-xs text-muted">
          <span className="font-semibold text-ink wrap-anywhere">{label}</span>
          {cell.language}
        </p>
        <pre className="font-mono text-xs leading-5 whitespace-pre-wrap wrap-anywhere">
          {cell.text}
        </pre>
        {run && <p className="mt-2 text-xs text-muted wrap-anywhere">{timings(run)}</p>}
      </div>
      {isUnderWay(state) ? (
        <LoadingState>Waiting for the cell to run…</LoadingState>
      ) : (
        <>
          {status === 'idle' && <Callout>This cell has not been run.</Callout>}
          {stale && (
            <Callout tone="warning" title="Stale">
              This cell, or something that it reads, has changed since it gave the output below.
            </Callout>
          )}
          <CellMessages state={state} />
          {state.run && isProgram(state.run.kind) && <StoredPrinted runId={state.run.id} isWhole />}
          {run && !onlyPrinted(run) && <Results {...{ cell, run, isStep }} />}
          {comparison?.result && <ComparisonResult comparison={comparison.result} />}
        </>
      )}
    </>
  );
}

function Results({ cell, run, isStep }: { cell: CodeCell; run: RunDetail; isStep: boolean }) {
  const result = run.results[0]!;
  const clusters = clustersOf(run);
  const stated = Math.floor(Number(cell.attributes.rows));
  const usual = isStep && result.rows > 4 * STEP_ROWS ? STEP_ROWS : undefined;
  return (
    <>
      {clusters ? (
        <ClusterCharts {...clusters} />
      ) : (
        shownChart(cell.attributes, run) && <CellChart attributes={cell.attributes} run={run} />
      )}
      <ReportTable
        runId={run.id}
        result={result}
        title={clusters ? 'Centroids' : 'Result'}
        view={{ result: result.name }}
        mostRows={stated > 0 ? stated : usual}
      />
    </>
  );
}

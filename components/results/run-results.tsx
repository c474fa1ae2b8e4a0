'use client';

import clsx from 'clsx';
import type { ReactNode } from 'react';
import { Segmented } from '@/components/ui/segmented.tsx';
import { LoadingState } from '@/components/ui/states.tsx';
import { useQueryParam } from '@/components/ui/use-query-param.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import type { Chart } from '@/engine/model/job.ts';
import { ClusterCharts, clustersOf } from './cluster-charts.tsx';
import { ResultChart } from './result-chart.tsx';
import { ResultTable } from './result-table.tsx';

/** A table of up to so many columns leaves room for the chart beside it. */
const NARROW_COLUMNS = 3;

interface RunResultsProps {
  run: RunDetail;
  saver: (chart: Chart) => ReactNode;
  chartOnly?: boolean;
}

/** The table, charts and downloads of a run that has succeeded. */
export function RunResults({ run, saver, chartOnly }: RunResultsProps) {
  const [wanted, setWanted] = useQueryParam('result', 'result');
  const [, setView] = useQueryParam('view');

  const [main] = run.results;
  if (!main) return <LoadingState>Fetching the result…</LoadingState>;

  const clusters = clustersOf(run);
  const shown = run.results.find(({ name }) => name === wanted) ?? main;
  const options = run.results.map(({ name }) => ({
    value: name,
    label: name === 'result' && clusters ? 'Centroids' : name[0]!.toUpperCase() + name.slice(1),
  }));
  const switcher = options.length > 1 && (
    <Segmented
      label="Result"
      options={options}
      value={shown.name}
      onChange={(name) => {
        setView('');
        setWanted(name);
      }}
    />
  );
  const beside = !chartOnly && !clusters && main.rows > 0 && main.columns.length <= NARROW_COLUMNS;
  return (
    <div className="@container">
      <div
        className={clsx(
          'grid grid-cols-1 items-start gap-4',
          beside && '@3xl:grid-cols-[minmax(0,5fr)_minmax(0,6fr)]',
        )}
      >
        {(!chartOnly || main.rows === 0) && (
          <ResultTable key={shown.name} run={run} result={shown} switcher={switcher} />
        )}
        {clusters ? (
          <ClusterCharts {...clusters} />
        ) : (
          main.rows > 0 && <ResultChart run={run} result={main} saver={saver} />
        )}
      </div>
    </div>
  );
}

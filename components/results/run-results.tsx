'use client';

import { memo } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';
import { useApi } from '@/components/api/use-api.ts';
import { Segmented } from '@/components/ui/segmented.tsx';
import { LoadingState } from '@/components/ui/states.tsx';
import { useQueryParam } from '@/components/ui/use-query-param.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { ClusterCharts } from './cluster-charts.tsx';
import { ResultChart } from './result-chart.tsx';
import { ResultTable } from './result-table.tsx';

// The last event can reach the page a moment before the results are in the catalogue.
const untilStored = (run?: RunDetail) => (run?.results.length ? 0 : 200);

/** The charts, table and downloads of a run that has succeeded. */
export const RunResults = memo(function RunResults({ runId }: { runId: string }) {
  return (
    <Loaded from={useApi('getRun', { id: runId }, { refreshInterval: untilStored })}>
      {(run) => <Results run={run} />}
    </Loaded>
  );
});

function Results({ run }: { run: RunDetail }) {
  const [wanted, setWanted] = useQueryParam('result', 'result');
  const named = (wanted: string) => run.results.find(({ name }) => name === wanted);
  const [main] = run.results;
  if (!main) return <LoadingState>Fetching the result…</LoadingState>;

  const [assignments, iterations] = [named('assignments'), named('iterations')];
  const shown = named(wanted) ?? main;
  const options = run.results.map(({ name }) => ({
    value: name,
    label: name === 'result' && assignments ? 'Centroids' : name[0]!.toUpperCase() + name.slice(1),
  }));
  return (
    <>
      {assignments && iterations ? (
        <ClusterCharts
          run={run}
          centroids={main}
          assignments={assignments}
          iterations={iterations}
        />
      ) : (
        main.rows > 0 && <ResultChart run={run} result={main} />
      )}
      <ResultTable
        key={shown.name}
        runId={run.id}
        result={shown}
        switcher={
          options.length > 1 && (
            <Segmented label="Result" options={options} value={shown.name} onChange={setWanted} />
          )
        }
      />
    </>
  );
}

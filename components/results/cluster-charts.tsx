import { Loaded } from '@/components/api/loaded.tsx';
import { useQueryParam } from '@/components/ui/use-query-param.ts';
import type { ResultInfo, RunDetail } from '@/engine/model/api/runs.ts';
import { ChartCard } from './chart/chart-card.tsx';
import { ColumnPicker } from './chart/column-picker.tsx';
import { Plot } from './chart/plot.tsx';
import { ScatterPlot } from './chart/scatter-plot.tsx';
import { usePoints } from './chart/use-points.ts';

interface ClusterChartsProps {
  run: RunDetail;
  centroids: ResultInfo;
  assignments: ResultInfo;
  iterations: ResultInfo;
}

/** K-means' points by cluster with their centroids, and its error in each iteration. */
export function ClusterCharts({ run, centroids, assignments, iterations }: ClusterChartsProps) {
  // After `cluster` and `size` come the features.
  const features = centroids.columns.slice(2).map(({ name }) => name);
  const [wantedX, setX] = useQueryParam('x');
  const [wantedY, setY] = useQueryParam('y');
  const feature = (...wanted: (string | undefined)[]) =>
    wanted.find((name) => name && features.includes(name)) ?? 'cluster';
  const x = feature(wantedX, run.chart?.x, features[0]);
  const y = feature(wantedY, run.chart?.y[0], features[1]);
  const { points, notes } = usePoints(run.id, assignments, 'spread');
  const centres = usePoints(run.id, centroids, 'first').points;

  return (
    <>
      <ChartCard
        title="Clusters"
        fileName={`${run.name} clusters`}
        actions={
          features.length > 1 && (
            <>
              <ColumnPicker label="X" names={features} value={x} onChange={setX} />
              <ColumnPicker label="Y" names={features} value={y} onChange={setY} />
            </>
          )
        }
      >
        <Loaded from={points}>
          {(data) => (
            <Loaded from={centres}>
              {(centroidRows) => (
                <ScatterPlot
                  chart={{ kind: 'scatter', x, y: [y], series: 'cluster' }}
                  data={data}
                  centroids={centroidRows}
                  notes={['Diamonds mark the centroids.', ...notes]}
                />
              )}
            </Loaded>
          )}
        </Loaded>
      </ChartCard>
      <ChartCard title="Error per iteration" fileName={`${run.name} error`}>
        <Plot
          runId={run.id}
          result={iterations}
          chart={{ kind: 'line', x: 'iteration', y: ['error'] }}
        />
      </ChartCard>
    </>
  );
}

import { memo } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';
import { formatCount } from '@/components/ui/format.ts';
import { uniqueColor } from '@/components/ui/palette.ts';
import { useQueryParam } from '@/components/ui/use-query-param.ts';
import type { ResultRows } from '@/engine/model/api/results.ts';
import type { ResultInfo, RunDetail } from '@/engine/model/api/runs.ts';
import type { Chart } from '@/engine/model/job.ts';
import { K_MEANS_RESULTS } from '@/engine/model/k-means.ts';
import { ChartCard } from './chart/chart-card.tsx';
import { positionOf, type Group } from './chart/chart-data.ts';
import { ColumnPicker } from './chart/column-picker.tsx';
import { Plot } from './chart/plot.tsx';
import { ScatterPlot } from './chart/scatter-plot.tsx';
import { usePoints } from './chart/use-points.ts';

interface ClusterChartsProps {
  run: RunDetail;
  centroids: ResultInfo;
  assignments: ResultInfo;
  iterations: ResultInfo;
  costs?: ResultInfo;
}

const ERROR_CHART: Chart = { kind: 'line', x: 'iteration', y: ['error'] };
const COST_CHART: Chart = { kind: 'line', x: 'k', y: ['cost'], yLabel: 'Sum of squared distances' };

/** A run's results, if it is one of k-means. */
export function clustersOf(run: RunDetail): ClusterChartsProps | undefined {
  const [centroids, assignments, iterations, costs] = ['result', ...K_MEANS_RESULTS].map((wanted) =>
    run.results.find(({ name }) => name === wanted),
  );
  return (
    centroids && assignments && iterations && { run, centroids, assignments, iterations, costs }
  );
}

/** Rows as points. A row's series is its cluster, and a row without one is in none. */
function groupsOf({ columns, rows }: ResultRows, x: string, y: string, clusters: number): Group[] {
  const numbersOf = (name: string) => {
    const column = columns.findIndex((field) => field.name === name);
    return rows.map((row) => positionOf(row[column], columns[column]!));
  };
  const [xs, ys] = [numbersOf(x), numbersOf(y)];
  return numbersOf('cluster').map((cluster, row) => ({
    label: '',
    position: xs[row],
    values: Array.from({ length: clusters }, (_, i) => (i === cluster ? (ys[row] ?? null) : null)),
  }));
}

const ClusterPlot = memo(function ClusterPlot({
  points,
  centres,
  x,
  y,
}: {
  points: ResultRows;
  centres: ResultRows;
  x: string;
  y: string;
}) {
  const { rows, total } = points;
  const clusters = centres.total;
  const spread = `Drawn from ${formatCount(rows.length)} of ${formatCount(total)} rows, evenly spread.`;
  return (
    <ScatterPlot
      chart={{ kind: 'scatter', x, y: [y], series: 'cluster' }}
      x={{ name: x, type: 'number' }}
      series={Array.from({ length: clusters }, (_, i) => ({
        label: `cluster ${i}`,
        color: uniqueColor(i),
      }))}
      groups={groupsOf(points, x, y, clusters)}
      centroids={groupsOf(centres, x, y, clusters)}
      notes={['Diamonds mark the centroids.', ...(rows.length < total ? [spread] : [])]}
    />
  );
});

/** K-means' points by cluster with their centroids, the cost of each k, and its error in each iteration. */
export function ClusterCharts(props: ClusterChartsProps) {
  const { run, centroids, assignments, iterations, costs } = props;
  // After `cluster` and `size` come the features.
  const features = centroids.columns.slice(2).map(({ name }) => name);
  const [wantedX, setX] = useQueryParam('x');
  const [wantedY, setY] = useQueryParam('y');
  const feature = (...wanted: (string | undefined)[]) =>
    wanted.find((name) => name && features.includes(name)) ?? 'cluster';
  const x = feature(wantedX, run.chart?.x, features[0]);
  const y = feature(wantedY, run.chart?.y[0], features[1]);
  const points = usePoints(run.id, assignments);
  const centres = usePoints(run.id, centroids);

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
              {(found) => <ClusterPlot points={data} centres={found} x={x} y={y} />}
            </Loaded>
          )}
        </Loaded>
      </ChartCard>
      <div className="grid grid-cols-[repeat(auto-fit,minmax(min(100%,26rem),1fr))] gap-4">
        {costs && (
          <ChartCard
            title="Cost against k"
            description="A good k is at the bend"
            fileName={`${run.name} costs`}
          >
            <Plot runId={run.id} result={costs} chart={COST_CHART} />
          </ChartCard>
        )}
        <ChartCard title="Error per iteration" fileName={`${run.name} error`}>
          <Plot runId={run.id} result={iterations} chart={ERROR_CHART} />
        </ChartCard>
      </div>
    </>
  );
}

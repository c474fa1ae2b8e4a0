import { ChartCard } from '@/components/results/chart/chart-card.tsx';
import { formatCount, formatDuration, formatRatio, formatSize } from '@/components/ui/format.ts';
import { seriesColor } from '@/components/ui/palette.ts';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import { idealSpeedup } from '@/engine/model/comparison-columns.ts';
import type { Sweep, VariantResult } from '@/engine/model/comparison.ts';
import { SpeedupPlot } from './speedup-plot.tsx';

const GUIDE = { color: 'var(--color-muted)', guide: true };

/** Speed-up by workers, among the variants that share a peer with the last one that has any. */
export function ScalingChart({ variants }: { variants: VariantResult[] }) {
  const { against } = variants.findLast((variant) => variant.scaling)!.scaling!;
  const points = variants
    .filter(({ scaling }, i) => i === against || scaling?.against === against)
    .map((variant) => ({
      ...variant,
      idealSpeedup:
        (variant !== variants[against] && idealSpeedup(variant, variants)) || variant.speedup,
    }))
    .sort((a, b) => a.workers - b.workers);
  return (
    <ChartCard
      title="Speed-up"
      description={against > 0 && `Over “${variants[0]!.label}”`}
      fileName="speed-up"
    >
      <SpeedupPlot
        xs={points.map((point) => point.workers)}
        xLabel="Workers"
        lines={[
          { label: 'Ideal', values: points.map((point) => point.idealSpeedup), ...GUIDE },
          {
            label: 'Measured',
            values: points.map((point) => point.speedup),
            color: seriesColor(0),
          },
        ]}
      />
    </ChartCard>
  );
}

export function SweepChart({ variants, sweep }: { variants: VariantResult[]; sweep: Sweep }) {
  const points = sweep.points.filter((point) => point.rows > 0);
  const lines = variants.map(({ label }, i) => ({
    label,
    values: points.map((point) => point.variants[i]!.speedup),
    ...(i === 0 ? GUIDE : { color: seriesColor(i - 1) }),
  }));
  return (
    <ChartCard
      title="Speed-up by size"
      fileName="size-sweep"
      controls={<p className="font-medium">{sweep.verdict}</p>}
    >
      <div className="flex flex-wrap gap-x-8 gap-y-4 *:min-w-0 *:grow *:first:basis-96">
        <SpeedupPlot xs={points.map(({ rows }) => rows)} xLabel="Rows" logarithmic lines={lines} />
        <Table label="Time by size">
          <thead>
            <tr>
              <Th numeric>Rows</Th>
              <Th numeric>Size</Th>
              {variants.map(({ label }) => (
                <Th key={label} numeric>
                  {label}
                </Th>
              ))}
            </tr>
          </thead>
          <tbody>
            {sweep.points.map((point) => (
              <tr key={point.fraction}>
                <Td numeric>{formatCount(point.rows)}</Td>
                <Td numeric>{formatSize(point.bytes)}</Td>
                {point.variants.map(({ medianMs, speedup, difference }, i) => (
                  <Td key={i} numeric>
                    {formatDuration(medianMs)}
                    {i > 0 && (
                      <span
                        className={`ml-2 inline-block w-10 text-xs ${difference === 'faster' ? 'text-success' : 'text-muted'}`}
                      >
                        {difference === 'noise' ? 'noise' : formatRatio(speedup)}
                      </span>
                    )}
                  </Td>
                ))}
              </tr>
            ))}
          </tbody>
        </Table>
      </div>
    </ChartCard>
  );
}

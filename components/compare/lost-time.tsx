import { Meter } from '@/components/runs/meter.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatDuration } from '@/components/ui/format.ts';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import { LOSS_CAUSES } from '@/engine/model/comparison-variants.ts';
import type { TimeBreakdown, VariantResult } from '@/engine/model/comparison.ts';
import { TIME_PARTS } from '@/engine/model/run-state/index.ts';
import { sum } from '@/engine/model/statistics.ts';

const CAUSES = Object.keys(LOSS_CAUSES) as (keyof TimeBreakdown)[];

/** From the ideal time to the measured one, cause by cause. */
export function LostTime({ variants }: { variants: VariantResult[] }) {
  const scaled = variants.flatMap(({ label, medianMs, scaling }) =>
    scaling ? [{ label, medianMs, lost: scaling.lost }] : [],
  );
  const largest = Math.max(...scaled.flatMap(({ lost }) => CAUSES.map((cause) => lost[cause])));
  return (
    <Card title="Where the missing speed-up went" flush>
      <Table label="Time beyond the ideal, by cause">
        <thead>
          <tr>
            <Th>Time</Th>
            {scaled.map(({ label }) => (
              <Th key={label} numeric>
                {label}
              </Th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr>
            <Td className="font-medium">Ideal</Td>
            {scaled.map(({ label, medianMs, lost }) => (
              <Td key={label} numeric className="font-medium">
                {formatDuration(medianMs - sum(TIME_PARTS, (part) => lost[part]))}
              </Td>
            ))}
          </tr>
          {CAUSES.map((cause) => (
            <tr key={cause}>
              <Td className="min-w-40 py-1 whitespace-normal!">
                <span className="block first-letter:uppercase">{LOSS_CAUSES[cause].name}</span>
                <span className="block text-xs text-muted">{LOSS_CAUSES[cause].meaning}</span>
              </Td>
              {scaled.map(({ label, lost }) => (
                <Td key={label} numeric>
                  {lost[cause] >= 0 && '+'}
                  {formatDuration(lost[cause])}
                  <Meter
                    share={lost[cause] / largest}
                    className="mt-0.5 ml-auto max-w-32 min-w-16 justify-end"
                  />
                </Td>
              ))}
            </tr>
          ))}
          <tr className="font-medium">
            <Td>Measured</Td>
            {scaled.map(({ label, medianMs }) => (
              <Td key={label} numeric>
                {formatDuration(medianMs)}
              </Td>
            ))}
          </tr>
        </tbody>
      </Table>
    </Card>
  );
}

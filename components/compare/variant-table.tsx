import Link from 'next/link';
import { Badge } from '@/components/ui/badge.tsx';
import { Card } from '@/components/ui/card.tsx';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import { figureColumns } from '@/engine/model/comparison-columns.ts';
import { describeMethod } from '@/engine/model/comparison-variants.ts';
import type { Comparison, Timing } from '@/engine/model/comparison.ts';
import { TimeBar } from './time-bar.tsx';

const DIFFERENCES = {
  baseline: <Badge>Baseline</Badge>,
  faster: <Badge tone="success">Faster</Badge>,
  slower: <Badge tone="danger">Slower</Badge>,
  noise: <Badge tone="warning">Within noise</Badge>,
  unknown: null,
} satisfies Record<Timing['difference'], unknown>;

export function VariantTable({ comparison }: { comparison: Comparison }) {
  const { variants } = comparison;
  const columns = figureColumns(variants);
  const scaleMs = Math.max(...variants.flatMap((variant) => variant.timesMs));
  return (
    <Card title="Time" description={describeMethod(comparison)} flush>
      <Table label="Time per variant">
        <thead>
          <tr>
            <Th>Variant</Th>
            <Th className="w-full max-md:hidden">Median, and a tick per run</Th>
            {columns.map(({ title }) => (
              <Th key={title} numeric>
                {title}
              </Th>
            ))}
          </tr>
        </thead>
        <tbody>
          {variants.map(({ label, runId, timesMs, difference }, row) => (
            <tr key={label}>
              <Td className="h-11">
                <span className="flex items-center justify-between gap-3 font-medium">
                  {runId ? (
                    <Link
                      href={`/runs/${runId}`}
                      className="link w-max max-w-72 whitespace-normal wrap-anywhere"
                    >
                      {label}
                    </Link>
                  ) : (
                    label
                  )}
                  {DIFFERENCES[difference]}
                </span>
              </Td>
              <Td className="max-md:hidden">
                <TimeBar timesMs={timesMs} scaleMs={scaleMs} />
              </Td>
              {columns.map(({ title, entries, key }) => (
                <Td key={title} numeric className={key ? 'font-semibold' : 'text-muted'}>
                  {entries[row] || '–'}
                </Td>
              ))}
            </tr>
          ))}
        </tbody>
      </Table>
    </Card>
  );
}

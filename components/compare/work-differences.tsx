import clsx from 'clsx';
import { diffLines } from 'diff';
import { inputNames } from '@/components/history/entry-table.tsx';
import { Card } from '@/components/ui/card.tsx';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import type { VariantResult, Work } from '@/engine/model/comparison.ts';

const listed = (record: Record<string, unknown>, sign: string) =>
  Object.entries(record)
    .map(
      ([name, value]) =>
        `${name} ${sign} ${typeof value === 'string' ? value : JSON.stringify(value)}`,
    )
    .join(', ');

const FACTS: Record<string, (work: Work) => string> = {
  Job: ({ name }) => name,
  Data: inputNames,
  Parameters: ({ params }) => listed(params, '='),
  Columns: ({ columns }) => listed(columns, '←'),
};

/** What each past run computed, and how its source differs from the baseline's. */
export function WorkDifferences({ variants }: { variants: VariantResult[] }) {
  const runs = variants.flatMap(({ label, work }) => (work ? { label, work } : []));
  const [baseline] = runs;
  if (!baseline) return null;
  const facts = Object.entries(FACTS).filter(([, read]) => runs.some(({ work }) => read(work)));
  const changed = runs.filter(({ work }) => work.source.trim() !== baseline.work.source.trim());
  return (
    <Card
      flush
      title="What each run computed"
      description={changed.length === 0 && 'All ran the same source'}
    >
      <Table label="Job, data and parameters per run">
        <thead>
          <tr>
            <Th>Run</Th>
            {facts.map(([title]) => (
              <Th key={title}>{title}</Th>
            ))}
          </tr>
        </thead>
        <tbody className="[&_td]:min-w-28 [&_td]:py-1.5 [&_td]:whitespace-normal [&_td]:wrap-anywhere">
          {runs.map(({ label, work }) => (
            <tr key={label}>
              <Td className="font-medium">{label}</Td>
              {facts.map(([title, read]) => (
                <Td key={title}>{read(work) || '–'}</Td>
              ))}
            </tr>
          ))}
        </tbody>
      </Table>
      {changed.map(({ label, work }) => (
        <SourceDiff
          key={label}
          label={`The source of “${label}”, against the baseline’s`}
          before={baseline.work.source}
          after={work.source}
        />
      ))}
    </Card>
  );
}

const PATIENCE_MS = 500;

function SourceDiff({ label, before, after }: { label: string; before: string; after: string }) {
  const [old, changed] = [`${before.trim()}\n`, `${after.trim()}\n`];
  const parts = diffLines(old, changed, { stripTrailingCr: true, timeout: PATIENCE_MS }) ?? [
    { value: old, removed: true, added: false },
    { value: changed, removed: false, added: true },
  ];
  return (
    <figure className="border-t">
      <figcaption className="px-4 pt-2.5 text-xs font-medium wrap-anywhere">{label}</figcaption>
      <pre className="py-2 font-mono text-xs/5 whitespace-pre-wrap wrap-anywhere">
        {parts.map(({ value, added, removed }, i) => {
          const Part = added ? 'ins' : removed ? 'del' : 'span';
          return (
            <Part
              key={i}
              className={clsx(
                'block px-4 no-underline',
                added && 'bg-success-soft',
                removed && 'bg-danger-soft',
              )}
            >
              {value.slice(0, -1).replace(/^/gm, added ? '+ ' : removed ? '− ' : '  ')}
            </Part>
          );
        })}
      </pre>
    </figure>
  );
}

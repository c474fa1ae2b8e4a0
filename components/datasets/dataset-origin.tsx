import Link from 'next/link';
import { useApi } from '@/components/api/use-api.ts';
import { Card } from '@/components/ui/card.tsx';
import type { RunOrigin } from '@/engine/model/api/datasets.ts';

/** Where a dataset that was a run's result came from. */
export function DatasetOrigin({ run }: { run: RunOrigin }) {
  const { id, name, result, source, params, datasets } = run;
  const gone = useApi('getRun', { id }).error?.code === 'not-found';
  const given = Object.entries(params).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
  return (
    <Card title="Where it came from">
      <p className="wrap-anywhere">
        The {result} of{' '}
        {gone ? (
          `the deleted run “${name}”`
        ) : (
          <Link href={`/runs/${id}`} className="link">
            {name}
          </Link>
        )}
        {datasets.length > 0 && `, on ${datasets.join(', ')}`}
        {given.length > 0 && `, with ${given.join(', ')}`}.
      </p>
      <pre
        tabIndex={0}
        className="mt-3 max-h-80 overflow-y-auto rounded-md bg-sunken p-3 font-mono text-xs/5 whitespace-pre-wrap wrap-anywhere"
      >
        {source}
      </pre>
    </Card>
  );
}

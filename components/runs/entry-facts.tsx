import Link from 'next/link';
import { Fragment } from 'react';
import { formatDateTime } from '@/components/ui/format.ts';
import type { Run } from '@/engine/model/api/runs.ts';

interface EntryFactsProps {
  entry: Pick<Run, 'inputs' | 'createdAt'>;
  facts?: string[];
}

/** The line under the title of a run or a comparison: on what, how and when. */
export function EntryFacts({ entry, facts = [] }: EntryFactsProps) {
  return (
    <>
      {Object.entries(entry.inputs).map(([table, { id, name }]) => (
        <Fragment key={table}>
          <Link href={`/datasets/${id}`} className="link">
            {name}
          </Link>
          {' · '}
        </Fragment>
      ))}
      {[...facts, formatDateTime(entry.createdAt)].join(' · ')}
    </>
  );
}

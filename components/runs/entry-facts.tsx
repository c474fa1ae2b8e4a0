import Link from 'next/link';
import { Fragment } from 'react';
import { formatDateTime } from '@/components/ui/format.ts';
import type { RunEntry } from '@/engine/model/api/runs.ts';
import { useDeletedInputs } from './use-deleted-inputs.ts';

interface EntryFactsProps {
  entry: Pick<RunEntry, 'inputs' | 'createdAt'>;
  facts?: string[];
}

/** The line under the title of a run or a comparison: on what, how and when. */
export function EntryFacts({ entry, facts = [] }: EntryFactsProps) {
  const deleted = useDeletedInputs(entry);
  return (
    <>
      {Object.entries(entry.inputs).map(([table, input]) => (
        <Fragment key={table}>
          {input.result ? (
            `the cell ${input.name}`
          ) : deleted.includes(input) ? (
            `${input.name} (deleted)`
          ) : (
            <Link href={`/datasets/${input.id}`} className="link">
              {input.name}
            </Link>
          )}
          {input.sample && ' (sample)'}
          {' · '}
        </Fragment>
      ))}
      {[...facts, formatDateTime(entry.createdAt)].join(' · ')}
    </>
  );
}

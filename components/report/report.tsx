import type { ReactNode } from 'react';
import * as z from 'zod';
import { EntryFacts } from '@/components/runs/entry-facts.tsx';
import { useUrlState } from '@/components/ui/use-query-param.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { ReportActions } from './report-actions.tsx';
import { ReportArticle } from './report-article.tsx';

interface ReportProps {
  entry: Pick<RunDetail, 'name' | 'inputs' | 'createdAt' | 'machine'>;
  facts?: string[];
  /** The page that it is a report of. */
  back: string;
  children: ReactNode;
}

/** Longer than this, the address that holds the remarks would be refused. */
const MOST_REMARKS = 1500;
const remarksSchema = z.string();

/** A run or a comparison as one page to read, print or hand in. */
export function Report({ entry, facts, back, children }: ReportProps) {
  const [remarks, setRemarks] = useUrlState('remarks', remarksSchema);
  return (
    <>
      <ReportActions name={entry.name} back={back}>
        <textarea
          aria-label="Remarks"
          placeholder="Add remarks of your own, to stand under the title"
          rows={2}
          maxLength={MOST_REMARKS}
          className="w-full rounded-md border border-line-strong bg-surface px-2 py-1.5 placeholder:text-muted"
          value={remarks ?? ''}
          onChange={({ target }) => setRemarks(target.value || undefined)}
        />
      </ReportActions>
      <ReportArticle
        title={entry.name}
        facts={<EntryFacts entry={entry} facts={facts} />}
        remarks={remarks}
        machine={entry.machine}
      >
        {children}
      </ReportArticle>
    </>
  );
}

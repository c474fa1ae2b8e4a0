'use client';

import { useApi } from '@/components/api/use-api.ts';
import { ComparisonResult } from '@/components/compare/comparison-result.tsx';
import { NotLoaded } from '@/components/runs/not-loaded.tsx';
import { RunSource } from '@/components/runs/run-source.tsx';
import { Callout } from '@/components/ui/callout.tsx';
import { Report } from './report.tsx';

export function ComparisonReport({ id }: { id: string }) {
  const answer = useApi('getComparison', { id });
  const entry = answer.data;
  if (!entry) return <NotLoaded noun="comparison" from={answer} />;
  return (
    <Report entry={entry} back={`/compare/${id}`}>
      {entry.result ? (
        <ComparisonResult comparison={entry.result} />
      ) : (
        <Callout>This comparison has no figures: its status is {entry.status}.</Callout>
      )}
      <RunSource run={entry} open />
    </Report>
  );
}

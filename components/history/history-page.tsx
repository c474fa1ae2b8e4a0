'use client';

import { PageHeader } from '@/components/ui/page-header.tsx';
import { Tabs } from '@/components/ui/tabs.tsx';
import { setQueryParams, useQueryParam } from '@/components/ui/use-query-param.ts';
import { ComparisonList } from './comparison-list.tsx';
import { RunList } from './run-list.tsx';

const TABS = [
  { value: 'runs', label: 'Runs', content: <RunList /> },
  { value: 'comparisons', label: 'Comparisons', content: <ComparisonList /> },
];

export function HistoryPage() {
  const [show] = useQueryParam('show', 'runs');
  return (
    <>
      <PageHeader
        title="History"
        description="Reopen a run, run it again, or tick two and compare them."
      />
      <Tabs
        label="History"
        tabs={TABS}
        value={show}
        onChange={(next) => setQueryParams({ show: next === 'runs' ? '' : next, page: '' })}
      />
    </>
  );
}

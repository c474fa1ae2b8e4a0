'use client';

import { useSearchParams } from 'next/navigation';
import { useMemo } from 'react';
import { PageState } from '@/components/api/page-state.tsx';
import { useApi } from '@/components/api/use-api.ts';
import { draftOfRun } from './draft.ts';
import { JOBS, Workbench } from './workbench.tsx';

const QUERY = `SELECT *
FROM input
LIMIT 100
`;

const SCRIPT = `// Counts the rows for each value of the first column.

/** Called for each row, which is keyed by column name. */
export function map(row, emit) {
  emit(Object.values(row)[0], 1);
}

/** Optional. Shrinks a key's values before the shuffle, and may run any number of times. */
export function combine(key, values) {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** Called once for each key, in key order. */
export function reduce(key, values, emit) {
  emit({ key, rows: combine(key, values) });
}
`;

const TEMPLATES = {
  sql: { kind: 'sql', name: 'New query', source: QUERY },
  script: { kind: 'script', name: 'New script', source: SCRIPT },
} as const;

/** A job that is not saved yet: a template, or with `?run=` exactly what that run ran. */
export function NewJobPage() {
  const query = useSearchParams();
  const runId = query.get('run');
  if (runId) return <JobOfRun id={runId} />;
  const template = TEMPLATES[query.get('kind') === 'script' ? 'script' : 'sql'];
  return <Workbench draftName={`new:${template.kind}`} original={template} />;
}

function JobOfRun({ id }: { id: string }) {
  const run = useApi('getRun', { id });
  const draft = useMemo(() => run.data && draftOfRun(run.data), [run.data]);
  if (!run.data) return <PageState title="Run" parent={JOBS} from={run} />;
  return <Workbench draftName={`run:${id}`} original={run.data} initialDraft={draft} />;
}

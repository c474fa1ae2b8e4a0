import { useSearchParams } from 'next/navigation';
import { useState } from 'react';
import { api, apiUrl, type Body } from '@/components/api/client.ts';
import { prefetch } from '@/components/api/use-api.ts';
import { pageCall } from '@/components/results/grid/use-result-rows.ts';
import { useRun } from '@/components/runs/use-followed-run.ts';
import { useAction } from '@/components/ui/use-action.ts';
import { setQueryParams } from '@/components/ui/use-query-param.ts';
import type { JobDetail } from '@/engine/model/api/jobs.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { runName } from '../run-name.ts';
import type { CheckedJob } from '../use-job-check.ts';

interface Context {
  job: CheckedJob;
  saved?: JobDetail;
  edited: boolean;
  openedRun?: RunDetail;
}

const BRIEF_MS = 250;

/** A brief run is waited for, so that its result takes the last one's place with nothing in between. */
async function ifBrief(id: string) {
  try {
    const signal = AbortSignal.timeout(BRIEF_MS);
    await (await fetch(apiUrl('followRun', { id }), { signal })).arrayBuffer();
    await Promise.all([
      prefetch('getRun', { id }),
      prefetch('getRows', pageCall(id, { result: 'result' }, 0)),
    ]);
  } catch {
    // It takes longer, or it failed. The page follows it, and says which.
  }
}

/** Starts runs of a job, and keeps the latest in the URL, to be shown under the source. */
export function useOutput({ job, saved, edited, openedRun }: Context) {
  const query = useSearchParams();
  const [firstId] = useState(openedRun?.id);
  // The router tells of a new address late, and after drawing the whole page again.
  const [ahead, setAhead] = useState<string>();
  if (ahead && ahead === query.get('output')) setAhead(undefined);
  const id = ahead ?? query.get('output') ?? firstId;
  const { kind, header } = job.outline;
  // A gallery job that was written over is no longer what its name says.
  const named = saved?.origin === 'own' || (!edited && saved) ? saved.name : header.title;
  /** What the history lists the run under. */
  const identity = { job: saved?.id, name: named ?? runName(kind, job.invocation.source) };

  function show(output: string) {
    const tab = query.get('tab');
    // A view of the last result must have left the address before the next one reads it.
    setAhead(query.has('view') || query.has('result') ? undefined : output);
    setQueryParams({ output, view: '', result: '', tab: tab === 'plan' ? '' : (tab ?? '') });
  }
  const start = useAction(async (changes: Body<'createRun'> = {}) => {
    const [mistake] = Object.values(job.settingErrors);
    if (mistake) throw new Error(`Check the settings under Engine. ${mistake}`);
    const body = { ...identity, ...job.invocation, ...job.settings, ...changes };
    const page = window.location.pathname;
    const { id } = await api('createRun', { body });
    await ifBrief(id);
    if (window.location.pathname === page) show(id);
  });
  return { id, answer: useRun(id), identity, show, start };
}

export type JobOutput = ReturnType<typeof useOutput>;

'use client';

import { useSearchParams } from 'next/navigation';
import { useState } from 'react';
import { PageState } from '@/components/api/page-state.tsx';
import { useApi, useFresh } from '@/components/api/use-api.ts';
import { useStored } from '@/components/ui/use-stored.ts';
import type { JobDetail } from '@/engine/model/api/jobs.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import {
  draftKey,
  draftOfSetup,
  EMPTY_DRAFT,
  isLoose,
  newDraftName,
  withLineFeeds,
  type Draft,
} from './draft.ts';
import { NEW_KINDS, TEMPLATES } from './templates.ts';
import { JOBS, Workbench } from './workbench.tsx';

function opening(query: URLSearchParams) {
  const draft = query.get('draft');
  return {
    address: ['draft', 'run', 'kind', 'dataset'].map((name) => query.get(name)).join(),
    name: draft && isLoose(draft) ? draft : newDraftName(),
    runId: query.get('run'),
    kind: NEW_KINDS.find((kind) => kind === query.get('kind') || draft === `new:${kind}`) ?? 'sql',
  };
}

/** A job that is not saved yet: a template, a `?draft=`, or with `?run=` exactly what that run ran. */
export function NewJobPage() {
  const query = useSearchParams();
  const [opened, setOpened] = useState(() => opening(query));
  const wanted = opening(query);
  if (wanted.address !== opened.address) {
    // The first edit gives the page its draft's address, and must not open it anew.
    setOpened(wanted.name === opened.name ? { ...opened, address: wanted.address } : wanted);
  }
  return <NewJob key={opened.name} {...opened} />;
}

/** A run that is older than the job's last save may not be saved over it unasked. */
function versionRun(run: RunDetail, job: JobDetail): string {
  return run.source === job.source || (job.updatedAt ?? '') <= run.createdAt
    ? job.version
    : 'older';
}

function NewJob({ name, runId, kind }: ReturnType<typeof opening>) {
  const [stored] = useStored<Draft>(draftKey(name));
  const runAnswer = useApi('getRun', runId ? { id: runId } : null);
  const run = runAnswer.data;
  const jobId = run?.job ?? stored?.job;
  const jobAnswer = useApi('getJob', jobId ? { id: jobId } : null);
  const saved = useFresh(jobAnswer);
  if (runId && !run) return <PageState title="Run" parent={JOBS} from={runAnswer} />;
  if (jobId && !saved && jobAnswer.error?.code !== 'not-found')
    return <PageState title="Job" parent={JOBS} from={jobAnswer} />;

  const original = run ?? saved ?? TEMPLATES[stored?.kind ?? kind];
  const initial: Draft = {
    ...(run ? draftOfSetup(run) : EMPTY_DRAFT),
    source: withLineFeeds(original.source),
    kind: original.kind,
    job: saved?.id,
    version: run && saved && versionRun(run, saved),
  };
  return (
    <Workbench
      draftName={name}
      original={original}
      saved={saved}
      initial={initial}
      openedRun={run}
    />
  );
}

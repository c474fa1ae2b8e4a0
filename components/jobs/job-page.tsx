'use client';

import { PageState } from '@/components/api/page-state.tsx';
import { useApi, useFresh } from '@/components/api/use-api.ts';
import { draftOfSetup, EMPTY_DRAFT } from './draft.ts';
import { startingParams } from './starting-params.ts';
import { JOBS, Workbench } from './workbench.tsx';

export function JobPage({ id }: { id: string }) {
  const answer = useApi('getJob', { id });
  const job = useFresh(answer);
  if (!job) return <PageState title="Job" parent={JOBS} from={answer} />;
  const setup = job.setup
    ? draftOfSetup(job.setup)
    : { ...EMPTY_DRAFT, params: startingParams(job) };
  return (
    <Workbench
      draftName={id}
      original={job}
      saved={job}
      initial={{ ...setup, kind: job.kind, job: id, version: job.version }}
    />
  );
}

'use client';

import { PageState } from '@/components/api/page-state.tsx';
import { useApi } from '@/components/api/use-api.ts';
import { JOBS, Workbench } from './workbench.tsx';

export function JobPage({ id }: { id: string }) {
  const job = useApi('getJob', { id });
  if (!job.data) return <PageState title="Job" parent={JOBS} from={job} />;
  return <Workbench draftName={id} original={job.data} saved={job.data} />;
}

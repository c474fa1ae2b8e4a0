'use client';

import { Download, FileCode2, Plus, Upload } from 'lucide-react';
import Link from 'next/link';
import { useRouter } from 'next/navigation';
import { api, apiUrl } from '@/components/api/client.ts';
import { Loaded } from '@/components/api/loaded.tsx';
import { refresh, useApi } from '@/components/api/use-api.ts';
import { Ago } from '@/components/ui/ago.tsx';
import { ButtonLink } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { FileButton } from '@/components/ui/file-button.tsx';
import { formatSize } from '@/components/ui/format.ts';
import { ItemMenu } from '@/components/ui/item-menu.tsx';
import { MenuItem } from '@/components/ui/menu.tsx';
import { PageHeader } from '@/components/ui/page-header.tsx';
import { EmptyState } from '@/components/ui/states.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import type { JobSummary } from '@/engine/model/api/jobs.ts';
import { DraftList } from './draft-list.tsx';
import { editJob } from './edit-job.ts';
import { Gallery } from './gallery.tsx';
import { KindBadge } from './kind-badge.tsx';

async function importJob(file: File) {
  const { jobSourceBytes } = (await api('getSystem')).limits;
  if (file.size > jobSourceBytes) {
    throw new Error(
      `${file.name} is too large for a job file, which has at most ${formatSize(jobSourceBytes)}.`,
    );
  }
  const body = { source: await file.text(), fileName: file.name };
  const job = await api('createJob', { body }).catch((error: Error) => {
    throw new Error(`${file.name} was not imported. ${error.message}`);
  });
  await refresh('listJobs');
  return job;
}

export function JobsPage() {
  const router = useRouter();
  const importing = useAction(async (files: File[]) => {
    const outcomes = await Promise.allSettled(files.map(importJob));
    const refusals = outcomes.flatMap((outcome) =>
      outcome.status === 'rejected' ? (outcome.reason as Error).message : [],
    );
    if (refusals.length > 0) throw new Error(refusals.join(' '));
    const [only, ...others] = outcomes;
    if (only?.status === 'fulfilled' && others.length === 0) router.push(`/jobs/${only.value.id}`);
  });
  const actions = (
    <>
      <FileButton icon={Upload} pick="files" busy={importing.busy} onFiles={importing.run}>
        Import
      </FileButton>
      <ButtonLink icon={Plus} href="/jobs/new?kind=script">
        New script
      </ButtonLink>
      <ButtonLink variant="primary" icon={Plus} href="/jobs/new">
        New query
      </ButtonLink>
    </>
  );
  return (
    <>
      <PageHeader
        title="Jobs"
        description="Each is one text file, which the command line runs too."
        actions={actions}
      />
      <Card flush title="Your jobs">
        <Loaded from={useApi('listJobs')}>
          {(jobs) => <OwnJobs jobs={jobs.filter(({ origin }) => origin === 'own')} />}
        </Loaded>
      </Card>
      <DraftList />
      <Gallery />
    </>
  );
}

function OwnJobs({ jobs }: { jobs: JobSummary[] }) {
  if (jobs.length === 0) {
    return (
      <EmptyState icon={FileCode2} title="No jobs of your own yet">
        Start a query or a script, import a job file, or save a copy of one from the gallery.
      </EmptyState>
    );
  }
  return (
    <ul className="divide-y">
      {jobs.map(({ id, name, description, kind, updatedAt }) => (
        <li
          key={id}
          aria-label={name}
          className="flex h-10 items-center gap-3 px-4 hover:bg-canvas"
        >
          <Link href={`/jobs/${id}`} className="min-w-0 flex-1 truncate rounded-xs py-1 text-muted">
            <span className="mr-3 font-medium text-ink">{name}</span>
            {description}
          </Link>
          <KindBadge kind={kind} />
          <span className="min-w-20 text-right text-xs max-sm:hidden">
            {updatedAt && <Ago when={updatedAt} />}
          </span>
          <ItemMenu compact name={name} edit={editJob(id)}>
            <MenuItem icon={Download} download={apiUrl('downloadJob', { id })}>
              Download job file
            </MenuItem>
          </ItemMenu>
        </li>
      ))}
    </ul>
  );
}

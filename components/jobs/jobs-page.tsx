'use client';

import { Download, FileCode2, Plus, Upload } from 'lucide-react';
import { api, apiUrl } from '@/components/api/client.ts';
import { Loaded } from '@/components/api/loaded.tsx';
import { refresh, useApi } from '@/components/api/use-api.ts';
import { useImport } from '@/components/api/use-import.ts';
import { ButtonLink } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { FileButton } from '@/components/ui/file-button.tsx';
import { ItemMenu } from '@/components/ui/item-menu.tsx';
import { MenuItem } from '@/components/ui/menu.tsx';
import { PageHeader } from '@/components/ui/page-header.tsx';
import { SavedRow } from '@/components/ui/saved-row.tsx';
import { EmptyState } from '@/components/ui/states.tsx';
import type { JobSummary } from '@/engine/model/api/jobs.ts';
import { DraftList } from './draft-list.tsx';
import { editJob } from './edit-job.ts';
import { Gallery } from './gallery.tsx';
import { KindBadge } from './kind-badge.tsx';
import { NEW_KINDS, newJobAddress, TEMPLATES } from './templates.ts';

export function JobsPage() {
  const importing = useImport('a job file', async (body) => {
    const { id } = await api('createJob', { body });
    await refresh('listJobs');
    return `/jobs/${id}`;
  });
  const actions = (
    <>
      <FileButton icon={Upload} pick="files" busy={importing.busy} onFiles={importing.run}>
        Import
      </FileButton>
      {NEW_KINDS.toReversed().map((kind) => (
        <ButtonLink
          key={kind}
          variant={kind === 'sql' ? 'primary' : 'secondary'}
          icon={Plus}
          href={newJobAddress(kind)}
        >
          {TEMPLATES[kind].name}
        </ButtonLink>
      ))}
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
        Start a query, a script or a program, import a job file, or save a copy of one from the
        gallery.
      </EmptyState>
    );
  }
  return (
    <ul className="divide-y">
      {jobs.map(({ id, kind, ...job }) => (
        <SavedRow key={id} href={`/jobs/${id}`} {...job} badge={<KindBadge kind={kind} />}>
          <ItemMenu compact name={job.name} edit={editJob(id)}>
            <MenuItem icon={Download} download={apiUrl('downloadJob', { id })}>
              Download job file
            </MenuItem>
          </ItemMenu>
        </SavedRow>
      ))}
    </ul>
  );
}

'use client';

import { FileCode2 } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { PageState } from '@/components/api/page-state.tsx';
import { NewNotebookButton } from '@/components/notebooks/new-notebook-button.tsx';
import { ButtonLink } from '@/components/ui/button.tsx';
import { formatSize, plural } from '@/components/ui/format.ts';
import { PageHeader } from '@/components/ui/page-header.tsx';
import { Progress } from '@/components/ui/progress.tsx';
import type { DatasetDetail } from '@/engine/model/api/datasets.ts';
import { DatasetContents } from './dataset-contents.tsx';
import { DatasetFiles } from './dataset-files.tsx';
import { DatasetMenu } from './dataset-menu.tsx';
import { DatasetNotices } from './dataset-notices.tsx';
import { DatasetOrigin } from './dataset-origin.tsx';
import { activityOf, DatasetStatus, isBusy } from './dataset-status.tsx';
import { FittingJobs } from './fitting-jobs.tsx';
import { ReadSettings } from './read-settings.tsx';
import { useDataset } from './use-datasets.ts';
import { useReadChanges } from './use-read-changes.ts';

const PARENT = { label: 'Datasets', href: '/datasets' };

function summarise({ rows, fields, bytes, cluster, ...dataset }: DatasetDetail): string {
  const { files } = dataset.reading ?? dataset;
  const facts = [
    rows !== undefined && plural(rows, 'row'),
    fields.length > 0 && plural(fields.length, 'column'),
    files.length > 1 && plural(files.length, 'file'),
    cluster ? `${cluster.path}, read by Spark` : bytes > 0 && formatSize(bytes),
  ];
  return facts.filter(Boolean).join(' · ');
}

export function DatasetPage({ id }: { id: string }) {
  const router = useRouter();
  const query = useDataset(id);
  const dataset = query.data;
  const changes = useReadChanges(id, query.mutate);
  if (!dataset || query.error?.code === 'not-found') {
    return <PageState title="Dataset" parent={PARENT} from={query} />;
  }

  const usable = dataset.fields.length > 0 && dataset.status !== 'failed';
  const actions = (
    <>
      {usable && (
        <ButtonLink variant="primary" icon={FileCode2} href={`/jobs/new?dataset=${id}`}>
          Write a query
        </ButtonLink>
      )}
      {usable && <NewNotebookButton dataset={dataset} />}
      <DatasetMenu dataset={dataset} onDeleted={() => router.replace(PARENT.href)} />
    </>
  );
  return (
    <>
      <PageHeader
        title={dataset.name}
        parent={PARENT}
        badges={<DatasetStatus dataset={dataset} />}
        description={summarise(dataset)}
        actions={actions}
      />
      {isBusy(dataset) && <Progress label={activityOf(dataset)} value={dataset.progress} />}
      <DatasetNotices dataset={dataset} changes={changes} />
      <div className="grid items-start gap-4 xl:grid-cols-[minmax(0,1fr)_19rem]">
        <div className="flex min-w-0 flex-col gap-4">
          <DatasetContents dataset={dataset} changes={changes} />
          <DatasetFiles dataset={dataset} changes={changes} />
          {usable && <FittingJobs dataset={dataset} />}
        </div>
        <ReadSettings dataset={dataset} changes={changes} />
        {dataset.run && <DatasetOrigin run={dataset.run} />}
      </div>
    </>
  );
}

'use client';

import { Database, Dices } from 'lucide-react';
import Link from 'next/link';
import { Loaded } from '@/components/api/loaded.tsx';
import { Ago } from '@/components/ui/ago.tsx';
import { Badge } from '@/components/ui/badge.tsx';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatSize, plural } from '@/components/ui/format.ts';
import { PageHeader } from '@/components/ui/page-header.tsx';
import { EmptyState } from '@/components/ui/states.tsx';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import { useQueryParam } from '@/components/ui/use-query-param.ts';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import { ClusterButtons } from './cluster-buttons.tsx';
import { DatasetMenu } from './dataset-menu.tsx';
import { DatasetStatus } from './dataset-status.tsx';
import { SampleDialog } from './sample-dialog.tsx';
import { DropZone } from './upload/drop-zone.tsx';
import { useDatasets } from './use-datasets.ts';

export function DatasetsPage() {
  const [generate, setGenerate] = useQueryParam('generate');
  const actions = (
    <>
      <ClusterButtons />
      <Button icon={Dices} onClick={() => setGenerate('sample')}>
        Generate a sample
      </Button>
    </>
  );
  return (
    <>
      <PageHeader title="Datasets" description="The tables that jobs run on." actions={actions} />
      <DropZone />
      <Card flush>
        <Loaded from={useDatasets()}>{(datasets) => <DatasetTable datasets={datasets} />}</Loaded>
      </Card>
      {generate && <SampleDialog initial={generate} onClose={() => setGenerate('')} />}
    </>
  );
}

function DatasetTable({ datasets }: { datasets: Dataset[] }) {
  if (datasets.length === 0) {
    return (
      <EmptyState icon={Database} title="No datasets yet">
        Drop a file above, or generate a sample.
      </EmptyState>
    );
  }
  return (
    <Table label="Datasets">
      <thead>
        <tr>
          <Th>Name</Th>
          <Th>Status</Th>
          <Th numeric>Rows</Th>
          <Th numeric>Columns</Th>
          <Th numeric>Size</Th>
          <Th numeric>Added</Th>
          <Th>
            <span className="sr-only">Actions</span>
          </Th>
        </tr>
      </thead>
      <tbody>
        {datasets.map((dataset) => (
          <DatasetRow key={dataset.id} dataset={dataset} />
        ))}
      </tbody>
    </Table>
  );
}

function DatasetRow({ dataset }: { dataset: Dataset }) {
  const { id, name, origin, files, rows, fields, bytes, createdAt } = dataset;
  return (
    <tr>
      <Td className="w-1/2">
        <span className="flex items-center gap-2">
          <Link
            href={`/datasets/${id}`}
            className="max-w-52 truncate rounded-xs font-medium hover:text-accent sm:max-w-md"
          >
            {name}
          </Link>
          {origin === 'sample' && <Badge>Sample</Badge>}
          {origin === 'run' && <Badge>Result</Badge>}
          {files.length > 1 && <Badge>{plural(files.length, 'file')}</Badge>}
        </span>
      </Td>
      <Td>
        <DatasetStatus dataset={dataset} />
      </Td>
      <Td numeric>{rows === undefined ? '–' : formatCount(rows)}</Td>
      <Td numeric>{fields.length === 0 ? '–' : formatCount(fields.length)}</Td>
      <Td numeric>{origin === 'cluster' ? '–' : formatSize(bytes)}</Td>
      <Td numeric>
        <Ago when={createdAt} />
      </Td>
      <Td numeric className="w-0">
        <DatasetMenu compact dataset={dataset} />
      </Td>
    </tr>
  );
}

import { useState } from 'react';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatCount, plural } from '@/components/ui/format.ts';
import { Segmented } from '@/components/ui/segmented.tsx';
import { EmptyState, LoadingState } from '@/components/ui/states.tsx';
import { useQueryParam } from '@/components/ui/use-query-param.ts';
import type { DatasetDetail } from '@/engine/model/api/datasets.ts';
import { ColumnProfiles } from './column-profiles.tsx';
import { activityOf, isBusy } from './dataset-status.tsx';
import { PreviewTable } from './preview-table.tsx';
import type { ReadChanges } from './use-read-changes.ts';

const COLUMNS_AT_A_TIME = 60;
const VIEWS = [
  { value: 'preview', label: 'Preview' },
  { value: 'profile', label: 'Profile' },
];

/** A dataset's first rows, or the profile of its columns. */
export function DatasetContents({
  dataset,
  changes,
}: {
  dataset: DatasetDetail;
  changes: ReadChanges;
}) {
  const { fields, preview, profile, cluster } = dataset;
  const [view, setView] = useQueryParam('view', 'preview');
  const [columns, setColumns] = useState(COLUMNS_AT_A_TIME);
  const profiling = view === 'profile' && !cluster;

  function content() {
    if (profiling && profile.length > 0)
      return <ColumnProfiles dataset={dataset} columns={columns} />;
    if (!profiling && fields.length > 0) {
      return <PreviewTable dataset={dataset} columns={columns} changes={changes} />;
    }
    if (isBusy(dataset)) return <LoadingState>{activityOf(dataset)}…</LoadingState>;
    return (
      <EmptyState title="Nothing to show">
        Change how the file is read, or mend it and upload it again.
      </EmptyState>
    );
  }

  const extent = profiling ? 'Over all rows' : `First ${plural(preview.length, 'row')}`;
  return (
    <Card
      flush
      title="Contents"
      description={preview.length > 0 && extent}
      actions={
        !cluster && (
          <Segmented
            label="View"
            options={VIEWS}
            value={profiling ? view : 'preview'}
            onChange={setView}
          />
        )
      }
    >
      {content()}
      {fields.length > columns && (
        <div className="flex items-center justify-between border-t px-4 py-1.5 text-xs text-muted">
          {formatCount(columns)} of {plural(fields.length, 'column')}
          <Button size="sm" onClick={() => setColumns(columns + COLUMNS_AT_A_TIME)}>
            Show more columns
          </Button>
        </div>
      )}
    </Card>
  );
}

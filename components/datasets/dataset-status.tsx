import { Badge } from '@/components/ui/badge.tsx';
import { formatPercent } from '@/components/ui/format.ts';
import type { Dataset } from '@/engine/model/api/datasets.ts';

export const isBusy = ({ status }: Dataset) => status === 'receiving' || status === 'loading';

export function activityOf({ status, origin }: Dataset): string {
  if (status === 'loading') return 'Loading';
  return origin === 'sample' ? 'Generating' : 'Importing';
}

export function DatasetStatus({ dataset }: { dataset: Dataset }) {
  const { status, progress, cluster } = dataset;
  if (isBusy(dataset)) {
    return (
      <Badge dot tone="accent">
        {activityOf(dataset)} {progress !== undefined && formatPercent(progress)}
      </Badge>
    );
  }
  return (
    <Badge dot tone={status === 'ready' ? 'success' : 'danger'}>
      {status === 'failed' ? 'Cannot be read' : cluster ? 'On the cluster' : 'Ready'}
    </Badge>
  );
}

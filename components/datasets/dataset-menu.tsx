import { api } from '@/components/api/client.ts';
import { refresh } from '@/components/api/use-api.ts';
import { ItemMenu } from '@/components/ui/item-menu.tsx';
import type { Dataset } from '@/engine/model/api/datasets.ts';

interface DatasetMenuProps {
  dataset: Dataset;
  compact?: boolean;
  onDeleted?: () => void;
}

export function DatasetMenu({
  dataset: { id, name, cluster },
  compact,
  onDeleted,
}: DatasetMenuProps) {
  async function onRename(name: string) {
    await api('updateDataset', { id, body: { name } });
    await refresh('getDataset', 'listDatasets');
  }
  async function onDelete() {
    await api('deleteDataset', { id });
    await refresh('listDatasets');
    onDeleted?.();
  }
  const files = cluster
    ? 'Its files stay on the cluster.'
    : 'Its files are removed from this server.';
  const consequence = `${files} The results of past runs stay.`;
  return <ItemMenu name={name} compact={compact} edit={{ onRename, onDelete, consequence }} />;
}

import { formatCompact, formatDateTime } from '@/components/ui/format.ts';
import type { Dataset } from '@/engine/model/api/datasets.ts';

/** Datasets that share a name are told apart by their size and age. */
export function DatasetOptions({ datasets }: { datasets: Dataset[] }) {
  const names = datasets.map(({ name }) => name);
  return datasets.map(({ id, name, rows = 0, createdAt, sample }) => (
    <option key={id} value={id}>
      {names.indexOf(name) === names.lastIndexOf(name)
        ? name
        : `${name} (${formatCompact(rows)} rows, ${formatDateTime(createdAt)})`}
      {sample && ' (sample)'}
    </option>
  ));
}

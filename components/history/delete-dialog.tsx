import { api } from '@/components/api/client.ts';
import { refresh } from '@/components/api/use-api.ts';
import { Dialog } from '@/components/ui/dialog.tsx';
import { plural } from '@/components/ui/format.ts';
import { isStagelightError } from '@/engine/model/errors.ts';

interface DeleteDialogProps {
  kind: 'run' | 'comparison';
  ids: string[];
  onClose: () => void;
  onDeleted?: () => void;
}

export function DeleteDialog({ kind, ids, onClose, onDeleted }: DeleteDialogProps) {
  async function remove() {
    try {
      for (const id of ids) {
        await api(kind === 'run' ? 'deleteRun' : 'deleteComparison', { id }).catch(
          (error: unknown) => {
            if (!isStagelightError(error) || error.code !== 'not-found') throw error;
          },
        );
      }
    } finally {
      await refresh('listRuns', 'listComparisons');
    }
    onDeleted?.();
  }
  const lost = kind === 'run' ? 'Results and event logs' : 'The measurements';
  return (
    <Dialog
      title={`Delete ${ids.length === 1 ? `this ${kind}` : plural(ids.length, kind)}?`}
      description={`${lost} are deleted for good. Jobs and datasets stay.`}
      action="Delete"
      danger
      onSubmit={remove}
      onClose={onClose}
    />
  );
}

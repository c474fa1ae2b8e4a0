import { useState } from 'react';
import { api } from '@/components/api/client.ts';
import { refresh } from '@/components/api/use-api.ts';
import { Dialog } from '@/components/ui/dialog.tsx';
import { Checkbox } from '@/components/ui/fields.tsx';
import { formatDateTime, plural } from '@/components/ui/format.ts';
import { isStagelightError } from '@/engine/model/errors.ts';
import { inputNames, type Entry } from './entry-table.tsx';

interface DeleteDialogProps {
  kind: 'run' | 'comparison';
  entries: Entry[];
  /** Those that were ticked, and that the list does not show now. */
  hidden?: Entry[];
  onClose: () => void;
  onDeleted?: (ids: string[]) => void;
}

export function DeleteDialog({
  kind,
  entries,
  hidden = [],
  onClose,
  onDeleted,
}: DeleteDialogProps) {
  const [withHidden, setWithHidden] = useState(entries.length === 0);
  const doomed = withHidden ? [...entries, ...hidden] : entries;
  const ids = doomed.map(({ id }) => id);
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
    onDeleted?.(ids);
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
      disabled={ids.length === 0}
    >
      <ul
        aria-label="To be deleted"
        tabIndex={0}
        className="max-h-48 overflow-y-auto text-xs/5 wrap-anywhere"
      >
        {doomed.map((entry) => (
          <li key={entry.id}>
            <span className="font-medium">{entry.name}</span>
            <span className="text-muted">
              {' '}
              · {[inputNames(entry), formatDateTime(entry.createdAt)].filter(Boolean).join(' · ')}
            </span>
          </li>
        ))}
      </ul>
      {hidden.length > 0 && (
        <Checkbox
          label={`Also delete ${plural(hidden.length, `ticked ${kind}`)} that the list does not show now`}
          checked={withHidden}
          onChange={({ target }) => setWithHidden(target.checked)}
        />
      )}
    </Dialog>
  );
}

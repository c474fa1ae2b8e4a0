import { api } from '@/components/api/client.ts';
import { refresh } from '@/components/api/use-api.ts';
import { store } from '@/components/ui/use-stored.ts';
import { draftKey } from './draft.ts';

/** Renaming and deleting a saved job, as an `ItemMenu` takes them. */
export function editJob(id: string, onDeleted?: () => void) {
  return {
    consequence: 'Its past runs stay, each with the source that it ran.',
    async onRename(name: string) {
      await api('updateJob', { id, body: { name } });
      await refresh('getJob', 'listJobs');
    },
    async onDelete() {
      await api('deleteJob', { id });
      store(draftKey(id), undefined);
      await refresh('listJobs');
      onDeleted?.();
    },
  };
}

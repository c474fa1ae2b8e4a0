import { api } from '@/components/api/client.ts';
import { refresh } from '@/components/api/use-api.ts';

/** Renaming a run, as a `NameDialog` takes it. */
export function renameRun({ id, name: initial }: { id: string; name: string }) {
  async function onSubmit(name: string) {
    await api('renameRun', { id, body: { name } });
    await refresh('getRun', 'listRuns');
  }
  return { title: 'Rename this run', action: 'Rename', initial, onSubmit };
}

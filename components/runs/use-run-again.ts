import { useRouter } from 'next/navigation';
import { api } from '@/components/api/client.ts';
import { useAction } from '@/components/ui/use-action.ts';
import { isStagelightError } from '@/engine/model/errors.ts';
import type { RunSettings } from '@/engine/model/run-settings.ts';

export const editAddress = (run: string) => `/jobs/new?run=${run}`;

/** Repeats a run and opens it. If its dataset is gone, the editor opens, where another can be chosen. */
export function useRunAgain() {
  const router = useRouter();
  return useAction(async (id: string, body: RunSettings = {}) => {
    try {
      router.push(`/runs/${(await api('repeatRun', { id, body })).id}`);
    } catch (error) {
      if (isStagelightError(error) && error.code === 'not-found') router.push(editAddress(id));
      throw error;
    }
  });
}

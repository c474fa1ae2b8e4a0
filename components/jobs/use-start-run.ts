import { useRouter } from 'next/navigation';
import { useTransition } from 'react';
import { api, type Body } from '@/components/api/client.ts';
import { useAction } from '@/components/ui/use-action.ts';

/** Queues a run and opens its page. It stays busy until then, so a second press starts nothing. */
export function useStartRun() {
  const router = useRouter();
  const [opening, open] = useTransition();
  const action = useAction(async (body: Body<'createRun'>) => {
    const { id } = await api('createRun', { body });
    open(() => router.push(`/runs/${id}`));
  });
  return { start: action.run, busy: action.busy || opening };
}

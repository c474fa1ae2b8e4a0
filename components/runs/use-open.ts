import { useRouter } from 'next/navigation';
import { useAction } from '@/components/ui/use-action.ts';

/** An action that starts a run or a comparison, and then goes to its page. */
export function useOpen<Args extends unknown[]>(
  section: 'runs' | 'compare',
  start: (...args: Args) => Promise<{ id: string }>,
) {
  const router = useRouter();
  return useAction(async (...args: Args) =>
    router.push(`/${section}/${(await start(...args)).id}`),
  );
}

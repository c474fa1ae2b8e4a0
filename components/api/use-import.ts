import { useRouter } from 'next/navigation';
import { formatSize } from '@/components/ui/format.ts';
import { useAction } from '@/components/ui/use-action.ts';
import { api } from './client.ts';

/** Imports text files, and opens a lone one. `create` stores one, and gives the address of its page. */
export function useImport(
  noun: string,
  create: (file: { source: string; fileName: string }) => Promise<string>,
) {
  const router = useRouter();
  async function importFile(file: File) {
    const { jobSourceBytes } = (await api('getSystem')).limits;
    if (file.size > jobSourceBytes) {
      throw new Error(
        `${file.name} is too large for ${noun}, which has at most ${formatSize(jobSourceBytes)}.`,
      );
    }
    return create({ source: await file.text(), fileName: file.name }).catch((error: Error) => {
      throw new Error(`${file.name} was not imported. ${error.message}`);
    });
  }
  return useAction(async (files: File[]) => {
    const outcomes = await Promise.allSettled(files.map(importFile));
    const refusals = outcomes.flatMap((outcome) =>
      outcome.status === 'rejected' ? (outcome.reason as Error).message : [],
    );
    if (refusals.length > 0) throw new Error(refusals.join(' '));
    const [only, ...others] = outcomes;
    if (only?.status === 'fulfilled' && others.length === 0) router.push(only.value);
  });
}

import { useRouter } from 'next/navigation';
import { Button } from '@/components/ui/button.tsx';
import { Callout } from '@/components/ui/callout.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import { useDatasets } from '@/components/datasets/use-datasets.ts';
import { fileOf } from './draft.ts';
import { createNotebook } from './notebook-actions.ts';
import type { NotebookProps } from './open-notebook.ts';

/** Says why the notebook is not saved, and offers every way out. Nothing is overwritten unasked. */
export function SaveTrouble({ notebook, draft, stored, trouble }: NotebookProps) {
  const router = useRouter();
  const datasets = useDatasets().data ?? [];
  const resolve = useAction((winner: 'theirs' | 'mine') => notebook.resolve(winner));
  const copy = useAction(async () => {
    const { source } = fileOf({ ...draft, title: `${draft.title ?? stored.name} (copy)` });
    const inputs = Object.entries(stored.inputs)
      .filter(([, input]) => datasets.some(({ id }) => id === input.id))
      .map(([table, { id }]) => [table, id] as const);
    const id = await createNotebook({ source, inputs: Object.fromEntries(inputs) });
    notebook.abandon();
    router.push(`/notebooks/${id}`);
  });
  if (!trouble) return null;

  const keepCopy = (
    <Button size="sm" variant="primary" busy={copy.busy} onClick={() => copy.run()}>
      Keep mine as a copy
    </Button>
  );
  const choices = (
    <>
      {keepCopy}
      <Button size="sm" onClick={() => resolve.run('theirs')}>
        Discard mine
      </Button>
      <Button size="sm" variant="danger" onClick={() => resolve.run('mine')}>
        Overwrite theirs
      </Button>
    </>
  );
  return (
    <div className="sticky top-2 z-20 md:top-14">
      {trouble.code === 'conflict' ? (
        <Callout tone="danger" title="This notebook was changed in another tab" action={choices}>
          Your latest edits are not saved, since they would overwrite that change.
        </Callout>
      ) : trouble.code === 'not-found' ? (
        <Callout tone="danger" title="This notebook has been deleted" action={keepCopy}>
          It now exists only on this page.
        </Callout>
      ) : (
        <Callout tone="danger" title="Edits cannot be saved just now">
          {`${trouble.message} This tab keeps them, and goes on trying.`}
        </Callout>
      )}
    </div>
  );
}

import { NotebookPen } from 'lucide-react';
import { useRouter } from 'next/navigation';
import type { ComponentProps } from 'react';
import { Button } from '@/components/ui/button.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import { writeNotebook } from '@/engine/model/notebook/file.ts';
import { createNotebook } from './notebook-actions.ts';

/** Opens a new notebook, with `dataset` as its table `input`. */
export function NewNotebookButton(props: ComponentProps<typeof Button> & { dataset?: Dataset }) {
  const { dataset, ...button } = props;
  const router = useRouter();
  const create = useAction(async () => {
    const source = writeNotebook({
      frontMatter: '',
      title: dataset ? `Notes on ${dataset.name}` : 'Untitled notebook',
      cells: [{ kind: 'code', language: 'sql', attributes: {}, text: '' }],
    });
    const inputs = dataset && { input: dataset.id };
    router.push(`/notebooks/${await createNotebook({ source, inputs })}`);
  });
  return (
    <Button icon={NotebookPen} busy={create.busy} onClick={() => create.run()} {...button}>
      New notebook
    </Button>
  );
}

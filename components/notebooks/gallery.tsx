import { Play } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { api } from '@/components/api/client.ts';
import { useApi } from '@/components/api/use-api.ts';
import { Button } from '@/components/ui/button.tsx';
import { GalleryCard, GallerySection } from '@/components/ui/gallery.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import type { NotebookSummary } from '@/engine/model/api/notebooks.ts';
import { createNotebook } from './notebook-actions.ts';

export function NotebookGallery() {
  return (
    <GallerySection
      title="Example notebooks"
      description="Each runs on a sample, as a copy that is yours to change."
      from={useApi('listNotebooks')}
    >
      {(notebook) => <Example key={notebook.id} notebook={notebook} />}
    </GallerySection>
  );
}

function Example({ notebook }: { notebook: NotebookSummary }) {
  const router = useRouter();
  const open = useAction(async () => {
    const id = await createNotebook({ gallery: notebook.id });
    await api('runNotebook', { id, body: {} });
    router.push(`/notebooks/${id}`);
  });
  return (
    <GalleryCard {...notebook}>
      <Button size="sm" icon={Play} busy={open.busy} onClick={() => open.run()}>
        Run a copy
      </Button>
    </GalleryCard>
  );
}

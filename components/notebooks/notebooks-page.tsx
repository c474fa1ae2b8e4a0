'use client';

import { Download, NotebookPen, Upload } from 'lucide-react';
import { api, apiUrl } from '@/components/api/client.ts';
import { Loaded } from '@/components/api/loaded.tsx';
import { refresh, useApi } from '@/components/api/use-api.ts';
import { useImport } from '@/components/api/use-import.ts';
import { Card } from '@/components/ui/card.tsx';
import { FileButton } from '@/components/ui/file-button.tsx';
import { ItemMenu } from '@/components/ui/item-menu.tsx';
import { MenuItem } from '@/components/ui/menu.tsx';
import { PageHeader } from '@/components/ui/page-header.tsx';
import { SavedRow } from '@/components/ui/saved-row.tsx';
import { EmptyState } from '@/components/ui/states.tsx';
import type { NotebookSummary } from '@/engine/model/api/notebooks.ts';
import { NotebookGallery } from './gallery.tsx';
import { NewNotebookButton } from './new-notebook-button.tsx';
import { createNotebook, deleteNotebook, DELETION } from './notebook-actions.ts';

export function NotebooksPage() {
  const importing = useImport(
    'a notebook',
    async (body) => `/notebooks/${await createNotebook(body)}`,
  );
  const notebooks = useApi('listNotebooks');
  const actions = (
    <>
      <FileButton icon={Upload} pick="files" busy={importing.busy} onFiles={importing.run}>
        Import
      </FileButton>
      <NewNotebookButton variant="primary" />
    </>
  );
  return (
    <>
      <PageHeader
        title="Notebooks"
        description="Prose and queries in one Markdown file, which ends in a report."
        actions={actions}
      />
      <Card flush title="Your notebooks">
        <Loaded from={notebooks}>
          {(all) => <OwnNotebooks notebooks={all.filter(({ origin }) => origin === 'own')} />}
        </Loaded>
      </Card>
      <NotebookGallery />
    </>
  );
}

function OwnNotebooks({ notebooks }: { notebooks: NotebookSummary[] }) {
  if (notebooks.length === 0) {
    return (
      <EmptyState icon={NotebookPen} title="No notebooks of your own yet">
        Start a new one, import a Markdown file, or run a copy of one from the gallery.
      </EmptyState>
    );
  }
  const editOf = (id: string) => ({
    consequence: DELETION,
    onDelete: () => deleteNotebook(id),
    async onRename(name: string) {
      await api('updateNotebook', { id, body: { name } });
      await refresh('listNotebooks');
    },
  });
  return (
    <ul className="divide-y">
      {notebooks.map(({ id, ...notebook }) => (
        <SavedRow key={id} href={`/notebooks/${id}`} {...notebook}>
          <ItemMenu compact name={notebook.name} edit={editOf(id)}>
            <MenuItem icon={Download} download={apiUrl('downloadNotebook', { id })}>
              Download Markdown
            </MenuItem>
          </ItemMenu>
        </SavedRow>
      ))}
    </ul>
  );
}

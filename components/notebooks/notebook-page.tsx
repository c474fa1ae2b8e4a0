'use client';

import { useState, useSyncExternalStore } from 'react';
import { PageState } from '@/components/api/page-state.tsx';
import { IMMUTABLE, useApi, useFresh } from '@/components/api/use-api.ts';
import type { NotebookDetail } from '@/engine/model/api/notebooks.ts';
import { CellList } from './cells/cell-list.tsx';
import { NOTEBOOKS } from './notebook-actions.ts';
import { NotebookHeader } from './notebook-header.tsx';
import { OpenNotebook } from './open-notebook.ts';
import { ParametersBar } from './parameters-bar.tsx';
import { SaveTrouble } from './save-trouble.tsx';
import { TablesBar } from './tables-bar.tsx';

export function NotebookPage({ id }: { id: string }) {
  const answer = useApi('getNotebook', { id }, { ...IMMUTABLE, revalidateOnMount: true });
  const stored = useFresh(answer);
  if (!stored) return <PageState title="Notebook" parent={NOTEBOOKS} from={answer} />;
  return <Notebook first={stored} />;
}

function Notebook({ first }: { first: NotebookDetail }) {
  const [notebook] = useState(() => new OpenNotebook(first));
  const { subscribe, getSnapshot } = notebook;
  const open = { notebook, ...useSyncExternalStore(subscribe, getSnapshot, getSnapshot) };
  return (
    <div className="mx-auto flex w-full max-w-6xl flex-col gap-3">
      {/* Whether it is saved, and what is stale, matter at any depth of a long notebook. */}
      <div data-sticky className="-my-2 flex flex-col gap-2 bg-canvas py-2 z-20 top-0 md:sticky">
        <NotebookHeader {...open} />
      </div>
      <SaveTrouble {...open} />
      <div className="divide-y rounded-lg border bg-surface shadow-card">
        <TablesBar {...open} />
        <ParametersBar {...open} />
      </div>
      <CellList {...open} />
    </div>
  );
}

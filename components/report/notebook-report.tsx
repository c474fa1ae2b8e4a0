'use client';

import { PageState } from '@/components/api/page-state.tsx';
import { useApi, useFresh } from '@/components/api/use-api.ts';
import { NOTEBOOKS } from '@/components/notebooks/notebook-actions.ts';
import { isUnderWay, type NotebookDetail } from '@/engine/model/api/notebooks.ts';
import { NotebookArticle } from './notebook-article.tsx';
import { ReportActions } from './report-actions.tsx';

const whileRunning = (notebook?: NotebookDetail) => (notebook?.cells.some(isUnderWay) ? 500 : 0);

export function NotebookReport({ id }: { id: string }) {
  const answer = useApi('getNotebook', { id }, { refreshInterval: whileRunning });
  const notebook = useFresh(answer);
  if (!notebook) return <PageState title="Notebook" parent={NOTEBOOKS} from={answer} />;
  return (
    <>
      <ReportActions name={notebook.name} back={`/notebooks/${id}`} />
      <NotebookArticle notebook={notebook} />
    </>
  );
}

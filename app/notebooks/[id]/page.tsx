import { NotebookPage } from '@/components/notebooks/notebook-page.tsx';

export const metadata = { title: 'Notebook' };

export default async function Page({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  return <NotebookPage key={id} id={id} />;
}

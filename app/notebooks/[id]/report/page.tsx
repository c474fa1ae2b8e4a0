import { NotebookReport } from '@/components/report/notebook-report.tsx';

export const metadata = { title: 'Report' };

export default async function Page({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  return <NotebookReport key={id} id={id} />;
}

import { RunReport } from '@/components/report/run-report.tsx';

export const metadata = { title: 'Report' };

export default async function Page({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  return <RunReport key={id} id={id} />;
}

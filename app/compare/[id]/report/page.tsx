import { ComparisonReport } from '@/components/report/comparison-report.tsx';

export const metadata = { title: 'Report' };

export default async function Page({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  return <ComparisonReport key={id} id={id} />;
}

import { ComparisonPage } from '@/components/compare/comparison-page.tsx';

export const metadata = { title: 'Comparison' };

export default async function Page({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  return <ComparisonPage key={id} id={id} />;
}

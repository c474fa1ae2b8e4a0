import { DatasetPage } from '@/components/datasets/dataset-page.tsx';

export const metadata = { title: 'Dataset' };

export default async function Page({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  return <DatasetPage key={id} id={id} />;
}

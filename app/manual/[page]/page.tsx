import { notFound } from 'next/navigation';
import { ManualPage } from '@/components/manual/manual-page.tsx';

export const metadata = { title: 'Manual' };

export default async function Page({ params }: { params: Promise<{ page: string }> }) {
  const { page } = await params;
  const text = await globalThis.stagelight?.manual(page);
  if (text === undefined) notFound();
  return <ManualPage page={page} text={text} />;
}

import { Suspense } from 'react';
import { HistoryPage } from '@/components/history/history-page.tsx';

export const metadata = { title: 'History' };

export default function Page() {
  return (
    <Suspense>
      <HistoryPage />
    </Suspense>
  );
}

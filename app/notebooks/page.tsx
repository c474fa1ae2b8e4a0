import { NotebooksPage } from '@/components/notebooks/notebooks-page.tsx';

export const metadata = { title: 'Notebooks' };

export default function Page() {
  return <NotebooksPage />;
}

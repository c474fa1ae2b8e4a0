import { HomePage } from '@/components/home/home-page.tsx';

export const metadata = { title: { absolute: 'Stagelight' } };

export default function Page() {
  return <HomePage />;
}

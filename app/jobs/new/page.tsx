import { NewJobPage } from '@/components/jobs/new-job-page.tsx';

export const metadata = { title: 'New job' };

export default function Page() {
  return <NewJobPage />;
}

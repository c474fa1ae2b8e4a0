'use client';

import { DropZone } from '@/components/datasets/upload/drop-zone.tsx';
import { Gallery } from '@/components/jobs/gallery.tsx';
import { NotebookGallery } from '@/components/notebooks/gallery.tsx';
import { PageHeader } from '@/components/ui/page-header.tsx';
import { RecentRuns } from './recent-runs.tsx';

export function HomePage() {
  return (
    <>
      <PageHeader
        title="Home"
        description="Bring a file, pick a job, and watch it run stage by stage."
      />
      <div className="grid gap-4 md:grid-cols-2">
        <DropZone />
        <RecentRuns />
      </div>
      <Gallery />
      <NotebookGallery />
    </>
  );
}

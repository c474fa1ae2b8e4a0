import { Play } from 'lucide-react';
import { useApi } from '@/components/api/use-api.ts';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { GalleryCard, GallerySection } from '@/components/ui/gallery.tsx';
import type { JobSummary } from '@/engine/model/api/jobs.ts';
import { KindBadge } from './kind-badge.tsx';
import { startingParams } from './starting-params.ts';
import { useStartRun } from './use-start-run.ts';

const GROUPS: Record<string, (job: JobSummary) => boolean> = {
  'Queries and clustering': ({ kind }) => kind === 'sql' || kind === 'k-means',
  'Programs and scripts in TypeScript': ({ kind }) => kind === 'program' || kind === 'script',
  'PySpark programs': ({ kind }) => kind === 'python',
};

export function Gallery() {
  return (
    <GallerySection
      title="Gallery"
      description="Ordinary job files: run one, or open it and make it your own."
      groups={GROUPS}
      from={useApi('listJobs')}
    >
      {(job) => <GalleryJob key={job.id} job={job} />}
    </GallerySection>
  );
}

function GalleryJob({ job }: { job: JobSummary }) {
  const { start, busy } = useStartRun();
  const isOff = useApi('getSystem', job.kind === 'python' ? {} : null).data?.allowPython === false;
  const href = `/jobs/${job.id}`;
  return (
    <GalleryCard {...job} href={href} badge={<KindBadge kind={job.kind} />}>
      {job.sample && !isOff && (
        <Button
          size="sm"
          icon={Play}
          busy={busy}
          onClick={() => start({ job: job.id, sample: true, params: startingParams(job) })}
        >
          Run on sample
        </Button>
      )}
      <ButtonLink size="sm" variant="ghost" href={href} aria-label={`Open ${job.name}`}>
        Open
      </ButtonLink>
      {isOff && (
        <span className="ml-auto self-center text-xs text-muted">Python is off on this server</span>
      )}
    </GalleryCard>
  );
}

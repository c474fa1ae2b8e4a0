import { useEffect, useState } from 'react';
import { PageState } from '@/components/api/page-state.tsx';
import { useDatasets } from '@/components/datasets/use-datasets.ts';
import { Badge } from '@/components/ui/badge.tsx';
import { PageHeader } from '@/components/ui/page-header.tsx';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import type { JobDetail } from '@/engine/model/api/jobs.ts';
import type { JobKind } from '@/engine/model/job.ts';
import { withLineFeeds, type Draft } from './draft.ts';
import { JobActions } from './job-actions.tsx';
import { KindBadge } from './kind-badge.tsx';
import { PlanCard } from './plan-card.tsx';
import { SetupPanel } from './setup/setup-panel.tsx';
import { SourceCard } from './source-card.tsx';
import { StartButtons } from './start-buttons.tsx';
import { useDraft } from './use-draft.ts';
import { useJobCheck } from './use-job-check.ts';

export const JOBS = { label: 'Jobs', href: '/jobs' };

interface WorkbenchProps {
  /** What the draft is kept under. */
  draftName: string;
  /** What the editor holds before any edit. */
  original: { name: string; source: string; kind: JobKind };
  /** The stored job, where the original is one. */
  saved?: JobDetail;
  initialDraft?: Draft;
}

/** A job's source in the editor, with all that it takes to run it. */
export function Workbench(props: WorkbenchProps) {
  const datasets = useDatasets();
  // A list from the cache may lack a new dataset, and the job would fall back on its sample.
  const [fresh, setFresh] = useState(false);
  if (!fresh && datasets.data && !datasets.isValidating) setFresh(true);
  if (!fresh || !datasets.data) return <PageState title="Job" parent={JOBS} from={datasets} />;
  return <Bench key={props.draftName} {...props} datasets={datasets.data} />;
}

function Bench(props: WorkbenchProps & { datasets: Dataset[] }) {
  const { draftName, original, saved, initialDraft, datasets } = props;
  const [draft, change] = useDraft(draftName, initialDraft);
  const unedited = withLineFeeds(original.source);
  const source = draft.source ?? unedited;
  const header = saved?.header ?? { roles: {}, params: {} };
  const outline = { kind: original.kind, header, tables: ['input'], sample: saved?.sample };
  const job = useJobCheck(source, draft, outline, datasets);
  const name = saved?.name ?? job.outline.header.title ?? original.name;
  const edited = source !== unedited;

  // A draft that has been saved must not hide later changes to the job, such as a new chart.
  useEffect(() => {
    if (draft.source === unedited) change({ source: undefined });
  });

  return (
    <>
      <PageHeader
        title={name}
        parent={JOBS}
        badges={
          <>
            <KindBadge kind={job.outline.kind} />
            {edited && <Badge tone="warning">Draft</Badge>}
          </>
        }
        description={job.outline.header.description}
        actions={<JobActions {...{ name, saved, job, draft, draftName, change, edited }} />}
      />
      <div className="grid items-start gap-4 md:grid-cols-[minmax(0,1fr)_20rem] md:grid-rows-[auto_1fr]">
        <SourceCard job={job} onChange={(source) => change({ source })} />
        <SetupPanel job={job} datasets={datasets} draft={draft} change={change}>
          <StartButtons job={job} identity={{ job: saved?.id, name }} />
        </SetupPanel>
        <PlanCard check={job.check} onSpark={job.form.engine === 'spark'} />
      </div>
    </>
  );
}

import { useRef, useState } from 'react';
import { PageState } from '@/components/api/page-state.tsx';
import { useFresh } from '@/components/api/use-api.ts';
import { useDatasets } from '@/components/datasets/use-datasets.ts';
import { Badge } from '@/components/ui/badge.tsx';
import { Callout } from '@/components/ui/callout.tsx';
import { PageHeader } from '@/components/ui/page-header.tsx';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import type { JobDetail } from '@/engine/model/api/jobs.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import type { JobKind } from '@/engine/model/job.ts';
import {
  draftOfSetup,
  EMPTY_DRAFT,
  isLoose,
  sameSetup,
  withLineFeeds,
  type Draft,
} from './draft.ts';
import type { EditorHandle } from './editor/code-editor.tsx';
import { JobActions } from './job-actions.tsx';
import { KindBadge } from './kind-badge.tsx';
import { Output } from './output/output.tsx';
import { useOutput } from './output/use-output.ts';
import { SetupPanel } from './setup/setup-panel.tsx';
import { SourceCard } from './source/source-card.tsx';
import { CompareJobButton, RunButtons } from './start-buttons.tsx';
import { useDraft } from './use-draft.ts';
import { useJobCheck } from './use-job-check.ts';
import { useSave } from './use-save.tsx';

export const JOBS = { label: 'Jobs', href: '/jobs' };

interface WorkbenchProps {
  /** What the draft is kept under. */
  draftName: string;
  /** What the editor holds before any edit. */
  original: { name: string; source: string; kind: JobKind };
  /** The stored job that is being edited, if any. */
  saved?: JobDetail;
  initial: Draft;
  /** The run that the page was opened from, whose outcome it shows until there is another. */
  openedRun?: RunDetail;
}

/** A job's source in the editor, with all that it takes to run it, and what came of that. */
export function Workbench(props: WorkbenchProps) {
  const answer = useDatasets();
  // A list from the cache may lack a new dataset, which would then pass for deleted.
  const datasets = useFresh(answer);
  if (!datasets) return <PageState title="Job" parent={JOBS} from={answer} />;
  return <Bench key={props.draftName} {...props} datasets={datasets} />;
}

function Bench(props: WorkbenchProps & { datasets: Dataset[] }) {
  const { draftName, original, saved, initial, openedRun, datasets } = props;
  const own = saved?.origin === 'own';
  const unedited = withLineFeeds((saved ?? original).source);
  const savedSetup = saved?.setup ? draftOfSetup(saved.setup) : EMPTY_DRAFT;
  const isEdited = (draft: Draft) =>
    (draft.source ?? unedited) !== unedited || (own && !sameSetup(draft, savedSetup));
  const [draft, changeDraft] = useDraft(
    draftName,
    initial,
    (draft) => !own || isLoose(draftName) || isEdited(draft),
  );
  const source = draft.source ?? unedited;
  const edited = isEdited(draft);

  const header = saved?.header ?? { roles: {}, params: {} };
  const tables = Object.keys(initial.inputs);
  const outline = {
    kind: original.kind,
    header,
    tables: tables.length > 0 ? tables : ['input'],
    sample: saved?.sample,
  };
  const job = useJobCheck(source, draft, outline, datasets);
  const name = saved?.name ?? job.outline.header.title ?? original.name;

  function change(changes: Partial<Draft>) {
    // Edits begin from the job as it is now. One that was undone must not hide later changes to it.
    const begun = own && !edited && { version: saved.version };
    const undone = changes.source === unedited && !isLoose(draftName) && { source: undefined };
    changeDraft({ ...begun, ...changes, ...undone, kind: job.outline.kind });
  }

  const editor = useRef<EditorHandle>(null);
  const [selection, setSelection] = useState('');
  const output = useOutput({ job, saved, edited, openedRun });
  const saving = useSave({ name, saved, job, draft, draftName, change, openedRun });
  const discard = () =>
    change({ ...(own && { ...savedSetup, version: saved.version }), source: unedited });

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
        actions={
          <JobActions {...{ name, saved, job, saving }} onDiscard={edited ? discard : undefined} />
        }
      />
      {own && edited && draft.version !== saved.version && (
        <Callout tone="warning">
          “{name}” has been saved with other changes since this text was begun. “Discard edits”
          shows the job as it is now.
        </Callout>
      )}
      <div className="grid grid-cols-1 items-start gap-4 md:grid-cols-[minmax(0,1fr)_19rem] md:grid-rows-[auto_1fr]">
        <SourceCard
          job={job}
          editor={editor}
          form={draft.form}
          lastRun={output.answer.data}
          change={change}
          onSelect={setSelection}
        >
          <RunButtons job={job} output={output} selection={selection} />
        </SourceCard>
        <SetupPanel job={job} datasets={datasets} draft={draft} change={change}>
          <CompareJobButton job={job} identity={output.identity} />
        </SetupPanel>
        <Output job={job} output={output} saving={saving} />
      </div>
      {saving.dialog}
    </>
  );
}

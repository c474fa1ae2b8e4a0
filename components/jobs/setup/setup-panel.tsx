import type { ReactNode } from 'react';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import { withInput, type ChangeDraft, type Draft } from '../draft.ts';
import type { CheckedJob } from '../use-job-check.ts';
import { EngineSection } from './engine-section.tsx';
import { ParametersSection } from './parameters-section.tsx';
import { RolesSection } from './roles-section.tsx';
import { TablesSection } from './tables-section.tsx';

interface SetupPanelProps {
  job: CheckedJob;
  datasets: Dataset[];
  draft: Draft;
  change: ChangeDraft;
  /** The buttons that start the job, which stay in view. */
  children: ReactNode;
}

export function SetupPanel({ job, datasets, draft, change, children }: SetupPanelProps) {
  return (
    <section
      aria-label="Set-up"
      className="min-w-0 rounded-lg border bg-surface shadow-card md:row-span-2"
    >
      <TablesSection
        job={job}
        datasets={datasets}
        onBind={(table, id) => change(withInput(draft, table, id))}
      />
      <RolesSection job={job} draft={draft} change={change} />
      <ParametersSection job={job} draft={draft} change={change} />
      <EngineSection
        form={job.form}
        errors={job.settingErrors}
        change={(changes) => change({ settings: { ...draft.settings, ...changes } })}
      />
      <div className="bottom-0 md:sticky -mt-px flex gap-2 rounded-b-lg border-t bg-surface px-4 py-3">
        {children}
      </div>
    </section>
  );
}

import type { ReactNode } from 'react';
import type { Dataset } from '@/engine/model/api/datasets.ts';
import { isProgram } from '@/engine/model/job.ts';
import { withInput, type ChangeDraft, type Draft } from '../draft.ts';
import type { CheckedJob } from '../use-job-check.ts';
import { ArgumentsSection } from './arguments-section.tsx';
import { EngineSection } from './engine-section.tsx';
import { ParametersSection } from './parameters-section.tsx';
import { RolesSection } from './roles-section.tsx';
import { TablesSection } from './tables-section.tsx';

interface SetupPanelProps {
  job: CheckedJob;
  datasets: Dataset[];
  draft: Draft;
  change: ChangeDraft;
  /** What else can be done with this set-up. */
  children: ReactNode;
}

export function SetupPanel({ job, datasets, draft, change, children }: SetupPanelProps) {
  function bind(table: string, id: string) {
    const kept =
      draft.known?.filter((one) => one.id !== id && Object.values(draft.inputs).includes(one.id)) ??
      [];
    const added = datasets.filter((dataset) => dataset.id === id).map(({ name }) => ({ id, name }));
    change({
      ...withInput({ ...draft, kind: job.outline.kind }, table, id),
      known: [...kept, ...added],
    });
  }
  return (
    <section
      aria-label="Set-up"
      className="min-w-0 rounded-lg border bg-surface shadow-card md:row-span-2"
    >
      <TablesSection job={job} datasets={datasets} onBind={bind} />
      <ArgumentsSection job={job} draft={draft} change={change} />
      <RolesSection job={job} draft={draft} change={change} />
      <ParametersSection job={job} draft={draft} change={change} />
      <EngineSection
        isProgram={isProgram(job.outline.kind)}
        form={job.form}
        errors={job.settingErrors}
        change={(changes) => change({ settings: { ...draft.settings, ...changes } })}
      />
      <div className="px-4 py-3">{children}</div>
    </section>
  );
}

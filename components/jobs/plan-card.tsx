import { useState } from 'react';
import { TypeIcon } from '@/components/results/type-icon.tsx';
import { Badge } from '@/components/ui/badge.tsx';
import { Card } from '@/components/ui/card.tsx';
import { plural } from '@/components/ui/format.ts';
import { seriesColor } from '@/components/ui/palette.ts';
import { Segmented } from '@/components/ui/segmented.tsx';
import { EmptyState, LoadingState } from '@/components/ui/states.tsx';
import type { JobCheck } from '@/engine/model/api/jobs.ts';
import type { PlannedStage } from '@/engine/model/events.ts';
import { isProgram } from '@/engine/model/job.ts';

const VIEWS = [
  { value: 'stages', label: 'Stages' },
  { value: 'spark', label: 'Spark SQL' },
];

/** What the job would do if it ran now. On Spark, which cuts its own stages, that is its SQL. */
export function PlanCard({ check, onSpark }: { check?: JobCheck; onSpark: boolean }) {
  const [chosen, setView] = useState<string>();
  const view = check?.sparkSql ? (chosen ?? (onSpark ? 'spark' : 'stages')) : 'stages';

  function content() {
    if (!check) return <LoadingState>Planning…</LoadingState>;
    if (view === 'spark') {
      return (
        <pre className="p-4 font-mono text-xs/5 whitespace-pre-wrap wrap-anywhere">
          {check.sparkSql}
        </pre>
      );
    }
    if (check.error) {
      return (
        <EmptyState title="No plan yet">
          It appears once the message under the source is dealt with.
        </EmptyState>
      );
    }
    if (isProgram(check.kind)) {
      return (
        <EmptyState title="A program plans as it runs">
          Each action starts a job, whose stages then appear under Jobs.
        </EmptyState>
      );
    }
    if (check.stages.length === 0) {
      return (
        <EmptyState title="Spark plans its own stages">They appear on the run’s page.</EmptyState>
      );
    }
    return (
      <ol aria-label="Planned stages" className="flex flex-col gap-3 p-4">
        {check.stages.map((stage) => (
          <Stage key={stage.id} stage={stage} />
        ))}
      </ol>
    );
  }

  return (
    <Card
      flush
      title="Plan"
      actions={
        check?.sparkSql && (
          <Segmented label="View of the plan" options={VIEWS} value={view} onChange={setView} />
        )
      }
    >
      {content()}
      {check?.fields[0] && (
        <p className="flex flex-wrap gap-x-4 gap-y-1 border-t px-4 py-2.5 text-xs">
          <span className="text-muted">Result</span>
          {check.fields.slice(0, 60).map(({ name, type }, index) => (
            <span key={index} title={type} className="flex items-center gap-1 wrap-anywhere">
              <TypeIcon type={type} />
              {name}
            </span>
          ))}
          {check.fields.length > 60 && '…'}
        </p>
      )}
    </Card>
  );
}

function Stage({ stage: { id, name, role, operators, inputs, tasks } }: { stage: PlannedStage }) {
  const facts = inputs.map(({ stage, via }) => `${via} from stage ${stage}`);
  if (tasks !== undefined) facts.unshift(plural(tasks, 'task'));
  return (
    <li className="border-l-3 pl-3" style={{ borderColor: seriesColor(id) }}>
      <div className="flex flex-wrap items-center gap-x-2">
        <span className="text-muted">Stage {id}</span>
        <span className="font-medium wrap-anywhere">{name}</span>
        <Badge>{role}</Badge>
        <span className="ml-auto text-xs text-muted">{facts.join(' · ')}</span>
      </div>
      {operators.map((operator, index) => (
        <p key={index} className="mt-0.5 font-mono text-xs text-muted wrap-anywhere">
          {operator}
        </p>
      ))}
    </li>
  );
}

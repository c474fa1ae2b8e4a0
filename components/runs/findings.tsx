import { GitCompareArrows } from 'lucide-react';
import { memo } from 'react';
import { api } from '@/components/api/client.ts';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatDuration, formatPercent } from '@/components/ui/format.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { findingsOf, type Finding } from '@/engine/model/findings/index.ts';
import { isProgram } from '@/engine/model/job.ts';
import type { RunState } from '@/engine/model/run-state/index.ts';
import { StageMark } from './stages/stage-mark.tsx';
import { useOpen } from './use-open.ts';

interface FindingsProps {
  run: RunDetail;
  state: RunState;
}

export const Findings = memo(function Findings({ run, state }: FindingsProps) {
  const findings = findingsOf(state, run.settings, run.sandboxed, isProgram(run.kind));
  return (
    <Card title="Findings" flush>
      {findings.length === 0 ? (
        <p className="p-4 text-muted">
          Nothing stands out: no skew, spill or idle worker cost this run time worth noting. Compare
          shows whether more workers pay.
        </p>
      ) : (
        <ul className="divide-y">
          {findings.map((finding) => (
            <FindingItem key={finding.code} finding={finding} runId={run.id} wallMs={state.time} />
          ))}
        </ul>
      )}
    </Card>
  );
});

function FindingItem(props: { finding: Finding; runId: string; wallMs: number }) {
  const { title, evidence, ms, spent, stage, remedy } = props.finding;
  const variants = [{ settings: {} }, { settings: remedy?.settings ?? {} }];
  const compare = useOpen('compare', () =>
    api('compareRun', { id: props.runId, body: { experiment: { variants } } }),
  );
  return (
    <li className="flex flex-col items-start gap-1 px-4 py-3">
      <h3 className="font-medium wrap-anywhere">
        {stage !== undefined && <StageMark stage={stage} />}
        {title}
      </h3>
      <p className="text-xs font-medium text-warning">
        {formatPercent(ms / props.wallMs)} of the run ({formatDuration(ms)}) {spent}
      </p>
      <p className="text-xs leading-4.5 text-muted wrap-anywhere">{evidence}</p>
      {remedy && (
        <Button
          size="sm"
          icon={GitCompareArrows}
          className="mt-1.5"
          busy={compare.busy}
          onClick={() => compare.run()}
        >
          {remedy.label}
        </Button>
      )}
    </li>
  );
}

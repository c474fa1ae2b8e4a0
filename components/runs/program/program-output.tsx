import { Callout } from '@/components/ui/callout.tsx';
import { onlyPrinted } from '@/engine/model/api/programs.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { hasEnded, type RunState } from '@/engine/model/run-state/index.ts';
import { Printed } from './printed.tsx';
import { SavedFiles } from './saved-files.tsx';

/** What a program gave besides its result. */
export function ProgramOutput({ run, state }: { run: RunDetail; state: RunState }) {
  const isSilent =
    state.status === 'succeeded' &&
    onlyPrinted(run) &&
    run.rows === 0 &&
    state.printed.length === 0;
  return (
    <>
      {isSilent && <Callout>The program printed nothing, and gave no table.</Callout>}
      <Printed pieces={state.printed} isLive={state.status === 'running'} />
      {hasEnded(run.status) && <SavedFiles runId={run.id} />}
    </>
  );
}

import { Play } from 'lucide-react';
import { api } from '@/components/api/client.ts';
import { CompareButton } from '@/components/compare/compare-button.tsx';
import { Button } from '@/components/ui/button.tsx';
import { toast } from '@/components/ui/toast.tsx';
import { Tooltip } from '@/components/ui/tooltip.tsx';
import type { CheckedJob } from './use-job-check.ts';
import { useShortcut } from './use-shortcut.ts';
import { useStartRun } from './use-start-run.ts';

/** `identity` is what the history lists the run under. */
export function StartButtons({
  job,
  identity,
}: {
  job: CheckedJob;
  identity: { job?: string; name?: string };
}) {
  const { start, busy } = useStartRun();
  const body = { ...identity, ...job.invocation, ...job.settings };

  function run() {
    const [mistake] = Object.values(job.settingErrors);
    if (mistake) toast(`Check the settings under Engine. ${mistake}`, 'danger');
    else if (!busy && !job.pending) start(body);
  }
  useShortcut('Enter', run);

  return (
    <>
      <Tooltip content="Ctrl+Enter or ⌘ Enter">
        <Button
          variant="primary"
          icon={Play}
          className="flex-1"
          aria-keyshortcuts="Control+Enter Meta+Enter"
          busy={busy}
          disabled={job.pending}
          onClick={run}
        >
          Run
        </Button>
      </Tooltip>
      <CompareButton
        withSpark={job.form.engine === 'spark'}
        disabled={!job.settings || job.pending}
        start={(experiment) =>
          api('createComparison', {
            body: { ...body, engine: undefined, output: undefined, experiment },
          })
        }
      />
    </>
  );
}

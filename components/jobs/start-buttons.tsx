import { FlaskConical, Play, TextSelect } from 'lucide-react';
import { api } from '@/components/api/client.ts';
import { CompareButton } from '@/components/compare/compare-button.tsx';
import { useCommand } from '@/components/shell/commands.ts';
import { Button } from '@/components/ui/button.tsx';
import { formatCount } from '@/components/ui/format.ts';
import { Tooltip } from '@/components/ui/tooltip.tsx';
import { parameterNames } from '@/engine/model/parameter-names.ts';
import type { JobOutput } from './output/use-output.ts';
import { runName } from './run-name.ts';
import { bodyOf, headerOf } from './sql-text.ts';
import type { CheckedJob } from './use-job-check.ts';

const TRIAL_ROWS = 1000;

/** The selected part of a query as a job of its own, with the same tables, roles and parameters. */
function selectedJob({ invocation: { source, params }, outline }: CheckedJob, selection: string) {
  const body = bodyOf(selection);
  const used = [...parameterNames(body), ...Object.keys(outline.header.params)];
  return {
    source: `${headerOf(source)}\n${body}`.trimStart(),
    params: Object.fromEntries(Object.entries(params).filter(([name]) => used.includes(name))),
    job: undefined,
    name: runName('sql', body),
  };
}

export function RunButtons({
  job,
  output,
  selection,
}: {
  job: CheckedJob;
  output: JobOutput;
  selection: string;
}) {
  const { busy, run: start } = output.start;
  const run: typeof start = (changes) => void (!busy && !job.pending && start(changes));
  const { kind } = job.outline;
  const selected = kind === 'sql' && selection.trim() !== '';
  const runPart = () =>
    run(
      kind === 'script' ? { firstRows: TRIAL_ROWS } : selected ? selectedJob(job, selection) : {},
    );
  const part = kind === 'script' ? `Try on ${formatCount(TRIAL_ROWS)} rows` : 'Run selection';
  useCommand({ label: 'Run the job', key: 'Enter', run: () => run() });
  useCommand({ label: part, key: 'Enter', shift: true, run: runPart });

  return (
    <>
      {(selected || kind === 'script') && (
        <Tooltip content="Ctrl+Shift+Enter">
          <Button size="sm" icon={selected ? TextSelect : FlaskConical} onClick={runPart}>
            {part}
          </Button>
        </Tooltip>
      )}
      <Tooltip content="Ctrl+Enter or ⌘ Enter">
        <Button
          variant="primary"
          size="sm"
          icon={Play}
          className="min-w-20"
          aria-keyshortcuts="Control+Enter Meta+Enter"
          busy={busy}
          disabled={job.pending}
          onClick={() => run()}
        >
          Run
        </Button>
      </Tooltip>
    </>
  );
}

export function CompareJobButton({
  job,
  identity,
}: {
  job: CheckedJob;
  identity: JobOutput['identity'];
}) {
  const body = {
    ...identity,
    ...job.invocation,
    ...job.settings,
    engine: undefined,
    output: undefined,
  };
  return (
    <CompareButton
      kind={job.outline.kind}
      withSpark={job.form.engine === 'spark'}
      disabled={!job.settings || job.pending}
      start={(experiment) => api('createComparison', { body: { ...body, experiment } })}
    />
  );
}

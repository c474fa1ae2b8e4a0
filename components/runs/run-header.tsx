import {
  CircleStop,
  Download,
  Ellipsis,
  Pencil,
  RotateCw,
  TextCursorInput,
  Trash2,
  Zap,
} from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { api, apiUrl } from '@/components/api/client.ts';
import { CompareButton } from '@/components/compare/compare-button.tsx';
import { DeleteDialog } from '@/components/history/delete-dialog.tsx';
import { renameRun } from '@/components/history/rename-run.ts';
import { ReportButton } from '@/components/report/report-button.tsx';
import { Badge } from '@/components/ui/badge.tsx';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Menu, MenuItem, MenuSeparator } from '@/components/ui/menu.tsx';
import { NameDialog } from '@/components/ui/name-dialog.tsx';
import { PageHeader } from '@/components/ui/page-header.tsx';
import { StatusBadge } from '@/components/ui/status-badge.tsx';
import { toast } from '@/components/ui/toast.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import { hasEnded, type RunState, type RunStatus } from '@/engine/model/run-state/index.ts';
import { EntryFacts } from './entry-facts.tsx';
import { runSettingsText } from './run-settings-text.ts';
import { editAddress, useRunAgain } from './use-run-again.ts';

interface RunHeaderProps {
  run: RunDetail;
  status: RunStatus;
  state: RunState;
  offline: boolean;
}

export function RunHeader({ run, status, state, offline }: RunHeaderProps) {
  const ended = hasEnded(status);
  return (
    <PageHeader
      parent={
        run.notebook
          ? { label: 'Notebook', href: `/notebooks/${run.notebook}` }
          : { label: 'History', href: '/history' }
      }
      title={run.name}
      badges={
        <span role="status" aria-label="Status" className="flex">
          {offline && !ended ? (
            <Badge tone="warning" dot>
              Reconnecting
            </Badge>
          ) : (
            <StatusBadge status={status} />
          )}
        </span>
      }
      description={<EntryFacts entry={run} facts={runSettingsText(run)} />}
      actions={
        ended ? (
          <EndedActions run={run} tasks={state.attempts.size} />
        ) : (
          <LiveActions run={run} running={status === 'running'} />
        )
      }
    />
  );
}

export function LiveActions({
  run: { id, engine },
  running,
  size,
}: {
  run: RunDetail;
  running: boolean;
  size?: 'sm';
}) {
  const cancel = useAction(() => api('cancelRun', { id }));
  const kill = useAction(async () => {
    const { killed } = await api('killWorker', { id });
    if (!killed) toast('No worker was busy just then, so none was killed.', 'danger');
  });
  return (
    <>
      {engine === 'local' && (
        <Button
          size={size}
          icon={Zap}
          busy={kill.busy}
          disabled={!running}
          onClick={() => kill.run()}
        >
          Kill a worker
        </Button>
      )}
      <Button
        size={size}
        variant="danger"
        icon={CircleStop}
        busy={cancel.busy}
        onClick={() => cancel.run()}
      >
        Cancel
      </Button>
    </>
  );
}

function EndedActions({ run, tasks }: { run: RunDetail; tasks: number }) {
  const { id, status } = run;
  const router = useRouter();
  const [deleting, setDeleting] = useState(false);
  const [renaming, setRenaming] = useState(false);
  const again = useRunAgain();
  const killWorkerAfter = Math.max(1, Math.floor(tasks / 3));
  return (
    <>
      <ButtonLink
        icon={Pencil}
        href={run.notebook ? `/notebooks/${run.notebook}` : editAddress(id)}
        className="max-sm:gap-0 max-sm:px-2"
      >
        <span className="max-sm:sr-only">Edit</span>
      </ButtonLink>
      <Button icon={RotateCw} busy={again.busy} onClick={() => again.run(id)}>
        Run again
      </Button>
      <ReportButton path={`/runs/${id}`} />
      <CompareButton
        kind={run.kind}
        variant={status === 'succeeded' ? 'primary' : 'secondary'}
        withSpark={run.engine === 'spark'}
        start={(experiment) => api('compareRun', { id, body: { experiment } })}
      />
      <Menu trigger={<Button icon={Ellipsis} aria-label="More actions" />}>
        {run.engine === 'local' && (
          <MenuItem icon={Zap} onSelect={() => again.run(id, { killWorkerAfter })}>
            Run again and kill a worker
          </MenuItem>
        )}
        <MenuItem icon={Download} hint="JSON Lines" download={apiUrl('downloadEvents', { id })}>
          Event log
        </MenuItem>
        <MenuItem icon={TextCursorInput} onSelect={() => setRenaming(true)}>
          Rename…
        </MenuItem>
        <MenuSeparator />
        <MenuItem icon={Trash2} danger onSelect={() => setDeleting(true)}>
          Delete
        </MenuItem>
      </Menu>
      {renaming && <NameDialog {...renameRun(run)} onClose={() => setRenaming(false)} />}
      {deleting && (
        <DeleteDialog
          kind="run"
          entries={[run]}
          onClose={() => setDeleting(false)}
          onDeleted={() => router.replace('/history')}
        />
      )}
    </>
  );
}

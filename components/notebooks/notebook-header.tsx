import { BookOpen, CircleStop, Download, FastForward, FileText, Play } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useCommand } from '@/components/shell/commands.ts';
import { Badge } from '@/components/ui/badge.tsx';
import { Button } from '@/components/ui/button.tsx';
import { formatCount } from '@/components/ui/format.ts';
import { ItemMenu } from '@/components/ui/item-menu.tsx';
import { MenuItem } from '@/components/ui/menu.tsx';
import { PageHeader } from '@/components/ui/page-header.tsx';
import { saveBlob } from '@/components/ui/save-blob.ts';
import { useAction } from '@/components/ui/use-action.ts';
import { isUnderWay, type CellChoice } from '@/engine/model/api/notebooks.ts';
import { fileStem } from '@/engine/model/file-stem.ts';
import { fileOf } from './draft.ts';
import { deleteNotebook, DELETION, NOTEBOOKS } from './notebook-actions.ts';
import type { NotebookProps } from './open-notebook.ts';

export function NotebookHeader({ notebook, draft, stored, storedDraft, trouble }: NotebookProps) {
  const router = useRouter();
  const name = draft.title ?? stored.name;
  const saved = draft === storedDraft;
  const due = stored.cells.filter((cell) => cell.due && !isUnderWay(cell)).length;
  const run = useAction((cells: CellChoice) => notebook.run(cells));
  const stop = useAction(() => notebook.cancel());
  const save = useAction(() => notebook.save());
  const report = useAction(async () => {
    await notebook.save();
    router.push(`/notebooks/${notebook.id}/report`);
  });
  useCommand({
    label: 'Run the stale cells',
    key: 'Enter',
    shift: true,
    run: () => run.run('due'),
  });
  useCommand({ label: 'Run all cells', run: () => run.run('all') });
  useCommand({ label: 'Save the notebook now', key: 's', run: save.run });
  useCommand({ label: 'Open the report, to print or download', key: 'p', run: report.run });

  /** What is on the page, whether or not the server has it. */
  function download() {
    const source = saved ? stored.source : fileOf(draft).source;
    saveBlob(new Blob([source], { type: 'text/markdown' }), `${fileStem(name).toLowerCase()}.md`);
  }
  const edit = {
    consequence: DELETION,
    onRename: (title: string) => notebook.edit((old) => ({ ...old, title })),
    async onDelete() {
      await deleteNotebook(notebook.id);
      notebook.abandon();
      router.replace(NOTEBOOKS.href);
    },
  };
  const actions = (
    <>
      {stored.cells.some(isUnderWay) && (
        <Button variant="danger" icon={CircleStop} busy={stop.busy} onClick={() => stop.run()}>
          Stop
        </Button>
      )}
      <Button
        variant={due > 0 ? 'primary' : 'secondary'}
        icon={Play}
        title="Runs the cells that are stale or have no result (Ctrl+Shift+Enter)"
        onClick={() => run.run('due')}
      >
        Run stale{due > 0 && ` (${formatCount(due)})`}
      </Button>
      <Button icon={FastForward} onClick={() => run.run('all')}>
        Run all
      </Button>
      <Button icon={FileText} busy={report.busy} onClick={() => report.run()}>
        Report
      </Button>
      <ItemMenu name={name} edit={edit}>
        <MenuItem icon={Download} onSelect={download}>
          Download Markdown
        </MenuItem>
        <MenuItem icon={BookOpen} onSelect={() => window.open('/manual/notebooks')}>
          Read the manual
        </MenuItem>
      </ItemMenu>
    </>
  );
  const saving = (
    <span aria-label="Saving" role="status" aria-live="off" className="flex text-xs text-muted">
      {saved ? 'Saved' : trouble ? <Badge tone="danger">Not saved</Badge> : 'Saving…'}
    </span>
  );
  return <PageHeader title={name} parent={NOTEBOOKS} badges={saving} actions={actions} />;
}

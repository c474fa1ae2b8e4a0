import { Copy, Download, Package, Save, Undo2 } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { send } from '@/components/api/client.ts';
import { useCommand } from '@/components/shell/commands.ts';
import { Button } from '@/components/ui/button.tsx';
import { ItemMenu } from '@/components/ui/item-menu.tsx';
import { MenuItem } from '@/components/ui/menu.tsx';
import { saveBlob } from '@/components/ui/save-blob.ts';
import { useAction } from '@/components/ui/use-action.ts';
import type { JobDetail } from '@/engine/model/api/jobs.ts';
import { editJob } from './edit-job.ts';
import type { CheckedJob } from './use-job-check.ts';
import type { Saving } from './use-save.tsx';

const EXTENSIONS = { sql: 'sql', script: 'ts', 'k-means': 'job', program: 'ts', python: 'py' };

interface JobActionsProps {
  name: string;
  saved?: JobDetail;
  job: CheckedJob;
  saving: Saving;
  /** Unstated while there is nothing to discard. */
  onDiscard?: () => void;
}

export function JobActions({ name, saved, job, saving, onDiscard }: JobActionsProps) {
  const router = useRouter();
  const { invocation, outline } = job;
  const { source } = invocation;
  const ownId = saved?.origin === 'own' ? saved.id : undefined;
  const fileName = saved?.fileName ?? `job.${EXTENSIONS[outline.kind]}`;

  useCommand({ label: 'Save the job', key: 's', run: () => saving.run() });

  const exportHadoop = useAction(async () => {
    const response = await send('exportHadoop', { body: invocation });
    saveBlob(await response.blob(), `${fileName.replace(/\.\w+$/, '')}-hadoop.zip`);
  });

  return (
    <>
      {onDiscard && (
        <Button variant="ghost" icon={Undo2} onClick={onDiscard}>
          Discard edits
        </Button>
      )}
      {outline.kind === 'script' && (
        <Button icon={Package} busy={exportHadoop.busy} onClick={() => exportHadoop.run()}>
          Export for Hadoop
        </Button>
      )}
      <Button icon={Save} busy={saving.busy} onClick={() => saving.run()}>
        {saved && !ownId ? 'Save as my job' : 'Save'}
      </Button>
      <ItemMenu
        name={name}
        edit={ownId ? editJob(ownId, () => router.replace('/jobs')) : undefined}
      >
        <MenuItem icon={Download} onSelect={() => saveBlob(new Blob([source]), fileName)}>
          Download job file
        </MenuItem>
        {ownId && (
          <MenuItem icon={Copy} onSelect={saving.saveCopy}>
            Save a copy…
          </MenuItem>
        )}
      </ItemMenu>
    </>
  );
}

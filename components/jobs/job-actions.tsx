import { Copy, Download, Package, Save, Undo2 } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { api, send } from '@/components/api/client.ts';
import { refresh } from '@/components/api/use-api.ts';
import { Button } from '@/components/ui/button.tsx';
import { ItemMenu } from '@/components/ui/item-menu.tsx';
import { MenuItem } from '@/components/ui/menu.tsx';
import { NameDialog } from '@/components/ui/name-dialog.tsx';
import { saveBlob } from '@/components/ui/save-blob.ts';
import { toast } from '@/components/ui/toast.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import { store } from '@/components/ui/use-stored.ts';
import type { JobDetail } from '@/engine/model/api/jobs.ts';
import { draftKey, type ChangeDraft, type Draft } from './draft.ts';
import { editJob } from './edit-job.ts';
import type { CheckedJob } from './use-job-check.ts';
import { useShortcut } from './use-shortcut.ts';

const EXTENSIONS = { sql: 'sql', script: 'ts', 'k-means': 'job' };

interface JobActionsProps {
  name: string;
  saved?: JobDetail;
  job: CheckedJob;
  draft: Draft;
  draftName: string;
  change: ChangeDraft;
  edited: boolean;
}

export function JobActions({
  name,
  saved,
  job,
  draft,
  draftName,
  change,
  edited,
}: JobActionsProps) {
  const router = useRouter();
  const [naming, setNaming] = useState(false);
  const { invocation, outline } = job;
  const { source } = invocation;
  const ownId = saved?.origin === 'own' ? saved.id : undefined;
  const fileName = saved?.fileName ?? `job.${EXTENSIONS[outline.kind]}`;

  const save = useAction(async () => {
    if (!ownId) return setNaming(true);
    await api('updateJob', { id: ownId, body: { source } });
    await refresh('getJob', 'listJobs');
    toast(`Saved “${name}”.`);
  });
  useShortcut('s', save.run);

  /** The edits move to the new job, and its set-up goes with them. */
  async function saveAs(name: string) {
    const { id } = await api('createJob', { body: { name, source } });
    const setup = { ...draft, source: undefined };
    store(draftKey(id), setup);
    store(draftKey(draftName), setup);
    toast(`Saved “${name}”.`);
    router.push(`/jobs/${id}`);
  }

  const exportHadoop = useAction(async () => {
    const response = await send('exportHadoop', { body: invocation });
    saveBlob(await response.blob(), `${fileName.replace(/\.\w+$/, '')}-hadoop.zip`);
  });

  return (
    <>
      {edited && (
        <Button variant="ghost" icon={Undo2} onClick={() => change({ source: undefined })}>
          Discard edits
        </Button>
      )}
      {outline.kind === 'script' && (
        <Button icon={Package} busy={exportHadoop.busy} onClick={() => exportHadoop.run()}>
          Export for Hadoop
        </Button>
      )}
      <Button icon={Save} busy={save.busy} onClick={() => save.run()}>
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
          <MenuItem icon={Copy} onSelect={() => setNaming(true)}>
            Save a copy…
          </MenuItem>
        )}
      </ItemMenu>
      {naming && (
        <NameDialog
          title="Save as your own job"
          action="Save"
          initial={saved ? `${name} (my copy)` : name}
          onSubmit={saveAs}
          onClose={() => setNaming(false)}
        />
      )}
    </>
  );
}

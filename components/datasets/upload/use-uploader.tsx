import { useEffect, useRef, useState } from 'react';
import { toast } from '@/components/ui/toast.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import type { ChosenFile, ChosenFiles } from './chosen-files.ts';
import { SeveralFilesDialog } from './several-files-dialog.tsx';
import { uploadFiles, type Outcome } from './upload-state.ts';

/** Any refusal keeps the page where it is, to say what became of every file. */
function orRefusals(outcome: Outcome): Outcome {
  const { ids, refusals } = outcome;
  if (refusals.length === 0) return outcome;
  const tried = ids.length + refusals.length;
  const summary =
    tried > 1 ? [`Uploaded ${ids.length} of ${tried} files. The rest were refused:`] : [];
  throw new Error([...summary, ...refusals].join('\n'));
}

/** Takes chosen files through to datasets. If the page was left meanwhile, a toast tells the end. */
export function useUploader(onUploaded: (ids: string[]) => void) {
  const [several, setSeveral] = useState<ChosenFiles>();
  const notify = useRef<typeof onUploaded>(undefined);
  useEffect(() => {
    notify.current = onUploaded;
    return () => (notify.current = undefined);
  });

  const upload = useAction(
    async (files: ChosenFile[], tableName?: string) => {
      if (files.length === 0) throw new Error('There are no files in what you chose.');
      const { ids } = await uploadFiles(files, tableName)
        .then(orRefusals)
        .catch((error: Error) => {
          if (!notify.current) toast(error.message, 'danger');
          throw error;
        });
      if (ids.length === 0) return;
      if (notify.current) notify.current(ids);
      else toast('The upload has finished. You will find it under Datasets.');
    },
    { inline: true },
  );

  return {
    take: (chosen: ChosenFiles) =>
      chosen.files.length > 1 || chosen.files[0]?.reason
        ? setSeveral(chosen)
        : upload.run(chosen.files),
    error: upload.error,
    dialog: several && (
      <SeveralFilesDialog
        chosen={several}
        onUpload={upload.run}
        onClose={() => setSeveral(undefined)}
      />
    ),
  };
}

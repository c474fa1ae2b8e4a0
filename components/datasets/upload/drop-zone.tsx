'use client';

import clsx from 'clsx';
import { FileUp } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useEffect, useEffectEvent, useState } from 'react';
import { Callout } from '@/components/ui/callout.tsx';
import { FileButton } from '@/components/ui/file-button.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import { droppedFiles, pickedFiles } from './chosen-files.ts';
import { UploadProgress } from './upload-progress.tsx';
import { useUpload } from './upload-state.ts';
import { useUploader } from './use-uploader.tsx';

/** Whether files are being dragged over the page, anywhere on which they may be dropped. */
function useFileDrop(onDrop: (transfer: DataTransfer) => void): boolean {
  const [dragging, setDragging] = useState(false);
  const onDrag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setDragging(event.type === 'dragover' || (event.type === 'dragleave' && !!event.relatedTarget));
    if (event.type === 'drop') onDrop(event.dataTransfer);
  });
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      window.addEventListener(type, (event) => onDrag(event), { signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  return dragging;
}

export function DropZone() {
  const router = useRouter();
  const upload = useUpload();
  const { take, error, dialog } = useUploader((ids) =>
    router.push(ids.length === 1 ? `/datasets/${ids[0]}` : '/datasets'),
  );
  const drop = useAction(async (transfer: DataTransfer) => take(await droppedFiles(transfer)));
  const dragging = useFileDrop(drop.run);
  const onFiles = (files: File[]) => take(pickedFiles(files));

  return (
    <section aria-label="Upload" className="flex min-w-0 flex-col gap-2">
      <div
        className={clsx(
          'flex min-h-48 flex-1 flex-col items-center justify-center rounded-lg border border-dashed p-5 text-center',
          dragging ? 'border-accent bg-accent-soft' : 'border-line-strong bg-surface',
        )}
      >
        {upload ? (
          <UploadProgress upload={upload} />
        ) : (
          <>
            <span className="mb-3 rounded-lg bg-accent-soft p-2 text-accent">
              <FileUp className="size-4" aria-hidden />
            </span>
            <p className="text-base font-semibold">Drop a CSV here</p>
            <p className="text-muted">
              Or Parquet, JSON, Excel, TSV, text or a log, packed or not. Several files or a folder
              can be one table.
            </p>
            <div className="mt-4 flex gap-2">
              <FileButton variant="primary" pick="files" onFiles={onFiles}>
                Choose files
              </FileButton>
              <FileButton pick="folder" onFiles={onFiles}>
                Choose a folder
              </FileButton>
            </div>
          </>
        )}
      </div>
      {error && <Callout tone="danger">{error.message}</Callout>}
      {dialog}
    </section>
  );
}

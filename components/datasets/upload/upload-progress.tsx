import { Button } from '@/components/ui/button.tsx';
import { formatPercent, formatSize } from '@/components/ui/format.ts';
import { Progress } from '@/components/ui/progress.tsx';
import type { Upload } from './upload-state.ts';

export function UploadProgress({ upload }: { upload: Upload }) {
  const { name, sentBytes, totalBytes, bytesPerSecond, cancel } = upload;
  const share = totalBytes > 0 ? sentBytes / totalBytes : 0;
  return (
    <div className="flex w-full max-w-md flex-col gap-2 text-left">
      <div className="flex justify-between gap-3 font-medium">
        <span className="truncate">Uploading {name}</span>
        <span className="tabular-nums">{formatPercent(share)}</span>
      </div>
      <Progress label="Upload" value={share} />
      <div className="flex items-center justify-between gap-3 text-xs text-muted tabular-nums">
        {share < 1
          ? `${formatSize(sentBytes)} of ${formatSize(totalBytes)} · ${formatSize(bytesPerSecond)}/s`
          : 'Making sure that it is safely on disk…'}
        <Button size="sm" onClick={cancel}>
          Cancel
        </Button>
      </div>
    </div>
  );
}

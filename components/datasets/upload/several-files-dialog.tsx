import { useState } from 'react';
import { Dialog } from '@/components/ui/dialog.tsx';
import { Checkbox, Field, Input } from '@/components/ui/fields.tsx';
import { formatSize, plural } from '@/components/ui/format.ts';
import { WHY_LEFT_OUT } from '@/engine/model/table-files.ts';
import { LongList } from '../long-list.tsx';
import type { ChosenFile, ChosenFiles } from './chosen-files.ts';

interface SeveralFilesDialogProps {
  chosen: ChosenFiles;
  /** Without a name, each file is a dataset of its own. */
  onUpload: (files: ChosenFile[], tableName?: string) => void;
  onClose: () => void;
}

export function SeveralFilesDialog({ chosen, onUpload, onClose }: SeveralFilesDialogProps) {
  const [files, setFiles] = useState(chosen.files);
  const [together, setTogether] = useState(true);
  const [typedName, setTypedName] = useState(chosen.folder);
  const taken = files.filter(({ reason }) => !reason);
  const more = taken.length > 1 ? ` and ${taken.length - 1} more` : '';
  const name = typedName ?? (taken[0]?.file.name ?? '') + more;
  const bytes = taken.reduce((sum, { file }) => sum + file.size, 0);
  const left = files.length - taken.length;

  // What is left out at first stands at the top, where it is seen however many files there are.
  const order = [...files.keys()].sort(
    (a, b) => +!chosen.files[a]!.reason - +!chosen.files[b]!.reason,
  );
  const tick = (at: number, isTaken: boolean) => {
    const reason = isTaken ? undefined : (chosen.files[at]!.reason ?? 'removed');
    setFiles(files.with(at, { ...files[at]!, reason }));
  };

  return (
    <Dialog
      title={`Upload ${plural(taken.length, 'file')}`}
      description={`${formatSize(bytes)} in all${left > 0 ? `, leaving out ${plural(left, 'file')}` : ''}.`}
      action="Upload"
      disabled={taken.length === 0 || (together && !name.trim())}
      onSubmit={() => onUpload(files, together ? name.trim() : undefined)}
      onClose={onClose}
    >
      <div className="max-h-56 overflow-y-auto rounded-md border px-3 py-1.5">
        <LongList label="Files" items={order}>
          {(at) => {
            const { name, file, reason } = files[at]!;
            return (
              <li key={at} className="flex justify-between gap-3 py-1">
                <Checkbox
                  className="wrap-anywhere"
                  label={name}
                  hint={reason && reason !== 'removed' && `Left out: it ${WHY_LEFT_OUT[reason]}.`}
                  checked={!reason}
                  onChange={({ target }) => tick(at, target.checked)}
                />
                <span className="shrink-0 text-xs text-muted tabular-nums">
                  {formatSize(file.size)}
                </span>
              </li>
            );
          }}
        </LongList>
      </div>
      <Checkbox
        label="Read them as one table"
        hint="Columns are matched by name. Otherwise each file is a dataset, as a join needs."
        checked={together}
        onChange={(event) => setTogether(event.target.checked)}
      />
      {together && (
        <Field label="Name">
          <Input
            maxLength={255}
            value={name}
            onChange={({ target }) => setTypedName(target.value)}
          />
        </Field>
      )}
    </Dialog>
  );
}

import { useState } from 'react';
import { Dialog } from '@/components/ui/dialog.tsx';
import { Checkbox, Field, Input } from '@/components/ui/fields.tsx';
import { formatCount, formatSize, plural } from '@/components/ui/format.ts';
import type { ChosenFiles } from './chosen-files.ts';

const LISTED = 3;

interface SeveralFilesDialogProps {
  chosen: ChosenFiles;
  /** Without a name, each file is a dataset of its own. */
  onUpload: (tableName?: string) => void;
  onClose: () => void;
}

export function SeveralFilesDialog({ chosen, onUpload, onClose }: SeveralFilesDialogProps) {
  const { files, folder } = chosen;
  const [together, setTogether] = useState(true);
  const [name, setName] = useState(folder ?? `${files[0]!.name} and ${files.length - 1} more`);
  const names = files.slice(0, LISTED).map((file) => file.name);
  if (files.length > LISTED) names.push(`and ${formatCount(files.length - LISTED)} more`);
  const bytes = files.reduce((sum, { size }) => sum + size, 0);

  return (
    <Dialog
      title={`Upload ${plural(files.length, 'file')}`}
      description={`${names.join(', ')}: ${formatSize(bytes)} in all.`}
      action="Upload"
      disabled={together && !name.trim()}
      onSubmit={() => onUpload(together ? name.trim() : undefined)}
      onClose={onClose}
    >
      <Checkbox
        label="Read them as one table"
        hint="Columns are matched by name. Otherwise each file is a dataset, as a join needs."
        checked={together}
        onChange={(event) => setTogether(event.target.checked)}
      />
      {together && (
        <Field label="Name">
          <Input maxLength={255} value={name} onChange={(event) => setName(event.target.value)} />
        </Field>
      )}
    </Dialog>
  );
}

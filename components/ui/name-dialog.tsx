'use client';

import { useState } from 'react';
import { Dialog } from './dialog.tsx';
import { Field, Input } from './fields.tsx';

interface NameDialogProps {
  title: string;
  description?: string;
  action: string;
  initial: string;
  onSubmit: (name: string) => unknown;
  onClose: () => void;
}

export function NameDialog({ initial, onSubmit, ...dialog }: NameDialogProps) {
  const [name, setName] = useState(initial);
  return (
    <Dialog {...dialog} disabled={!name.trim()} onSubmit={() => onSubmit(name.trim())}>
      <Field label="Name">
        <Input maxLength={255} value={name} onChange={(event) => setName(event.target.value)} />
      </Field>
    </Dialog>
  );
}

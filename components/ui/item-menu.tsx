'use client';

import { Ellipsis, Pencil, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button } from './button.tsx';
import { Dialog } from './dialog.tsx';
import { Menu, MenuItem, MenuSeparator } from './menu.tsx';
import { NameDialog } from './name-dialog.tsx';

interface ItemMenuProps {
  name: string;
  /** Unstated for what cannot be changed. */
  edit?: {
    onRename: (name: string) => unknown;
    onDelete: () => unknown;
    /** What deleting does, and what it leaves. */
    consequence: string;
  };
  /** For a table's row. */
  compact?: boolean;
  /** Further items, which come first. */
  children?: ReactNode;
}

/** The menu of a stored thing, which renames and deletes it. */
export function ItemMenu({ name, edit, compact, children }: ItemMenuProps) {
  const [open, setOpen] = useState<'rename' | 'delete'>();
  const close = () => setOpen(undefined);
  const look = compact && ({ variant: 'ghost', size: 'sm' } as const);
  return (
    <>
      <Menu trigger={<Button {...look} icon={Ellipsis} aria-label={`More for ${name}`} />}>
        {children}
        {edit && (
          <>
            <MenuItem icon={Pencil} onSelect={() => setOpen('rename')}>
              Rename…
            </MenuItem>
            <MenuSeparator />
            <MenuItem icon={Trash2} danger onSelect={() => setOpen('delete')}>
              Delete…
            </MenuItem>
          </>
        )}
      </Menu>
      {edit && open === 'rename' && (
        <NameDialog
          title="Rename"
          action="Rename"
          initial={name}
          onSubmit={edit.onRename}
          onClose={close}
        />
      )}
      {edit && open === 'delete' && (
        <Dialog
          danger
          title={`Delete “${name}”?`}
          description={edit.consequence}
          action="Delete"
          onSubmit={edit.onDelete}
          onClose={close}
        />
      )}
    </>
  );
}

import { ArrowDown, ArrowUp, Ellipsis, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button.tsx';
import { Menu, MenuItem, MenuSeparator } from '@/components/ui/menu.tsx';
import { moveCell, type DraftCell } from '../draft.ts';
import type { OpenNotebook } from '../open-notebook.ts';

export interface CellProps<Cell = DraftCell> {
  notebook: OpenNotebook;
  cell: Cell & DraftCell;
  onRemove: (cell: DraftCell) => void;
}

export function CellMenu(props: CellProps & { label: string; children?: ReactNode }) {
  const { notebook, cell, onRemove, label, children } = props;
  const move = (step: -1 | 1) => notebook.edit((old) => moveCell(old, cell.id, step));
  return (
    <Menu
      trigger={
        <Button size="sm" variant="ghost" icon={Ellipsis} aria-label={`More for ${label}`} />
      }
    >
      {children}
      <MenuItem icon={ArrowUp} onSelect={() => move(-1)}>
        Move up
      </MenuItem>
      <MenuItem icon={ArrowDown} onSelect={() => move(1)}>
        Move down
      </MenuItem>
      <MenuSeparator />
      <MenuItem icon={Trash2} danger onSelect={() => onRemove(cell)}>
        Delete
      </MenuItem>
    </Menu>
  );
}

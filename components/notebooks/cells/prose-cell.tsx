import { Check, Pencil } from 'lucide-react';
import { memo, useState, type KeyboardEvent } from 'react';
import { Button } from '@/components/ui/button.tsx';
import { replaceCell, splitProse } from '../draft.ts';
import { Prose } from '../prose.tsx';
import { CellMenu, type CellProps } from './cell-menu.tsx';
import { focusCell } from './focus-cell.ts';

export const ProseCellView = memo(function ProseCellView(props: CellProps) {
  const { notebook, cell } = props;
  const { id, text } = cell;
  const [editing, setEditing] = useState(text === '');
  function open() {
    setEditing(true);
    focusCell(id);
  }
  function close() {
    setEditing(false);
    const parts = splitProse(cell);
    if (parts.length !== 1 || parts[0]!.id !== id)
      notebook.edit((old) => replaceCell(old, id, () => parts));
    focusCell(id, '[data-edit]');
  }
  function onKeyDown({ key, ctrlKey, metaKey, shiftKey, nativeEvent }: KeyboardEvent) {
    if (key !== 'Escape' && !(key === 'Enter' && (ctrlKey || metaKey) !== shiftKey)) return;
    nativeEvent.preventDefault();
    close();
  }
  return (
    <div data-cell={id} className="group flex items-start gap-2 pr-2">
      {editing ? (
        <textarea
          aria-label="Text, in Markdown"
          placeholder="Write in Markdown. Ctrl+Enter shows it."
          rows={Math.max(3, text.split('\n').length)}
          className="field-sizing-content min-h-20 min-w-0 flex-1 rounded-lg border border-line-strong bg-surface px-4 py-2.5 text-base -outline-offset-1 placeholder:text-muted"
          value={text}
          onChange={({ target }) =>
            notebook.edit((old) => replaceCell(old, id, () => [{ ...cell, text: target.value }]))
          }
          onKeyDown={onKeyDown}
        />
      ) : (
        <div
          className="min-w-0 flex-1 px-1 *:max-w-3xl [&_h2:first-child]:mt-0"
          onDoubleClick={open}
        >
          <Prose text={text} />
        </div>
      )}
      <div className="flex max-sm:flex-col">
        <Button
          data-edit
          size="sm"
          variant="ghost"
          icon={editing ? Check : Pencil}
          aria-label={editing ? 'Show the text' : 'Edit the text'}
          onClick={editing ? close : open}
        />
        <CellMenu {...props} label="the text" />
      </div>
    </div>
  );
});

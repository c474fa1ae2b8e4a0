// A notebook as the page edits it: the file's cells, each with an id that lasts through edits.
import type { NotebookDetail } from '@/engine/model/api/notebooks.ts';
import {
  isCode,
  readCells,
  readNotebook,
  writeNotebook,
  type NotebookCell,
  type NotebookFile,
} from '@/engine/model/notebook/file.ts';

export type DraftCell = NotebookCell & { id: string };

export interface Draft extends NotebookFile {
  cells: DraftCell[];
}

export const withId = <Cell extends NotebookCell>(cell: Cell) => ({
  ...cell,
  id: Math.random().toString(36).slice(2, 10),
});

export function draftOf({ source, cells: states }: NotebookDetail): Draft {
  const file = readNotebook(source);
  const ids = states.map(({ id }) => id);
  const cells = file.cells.map((cell) =>
    isCode(cell) ? { ...cell, id: ids.shift()! } : withId(cell),
  );
  return { ...file, cells };
}

/** A fence that was typed into prose is a cell of the file, and so needs an id too. */
export function splitProse(cell: DraftCell): DraftCell[] {
  if (isCode(cell)) return [cell];
  return readCells(cell.text).map((part, i) => ({
    ...part,
    id: i === 0 && !isCode(part) ? cell.id : `${cell.id.slice(-40)}-${i}`,
  }));
}

/** As the server takes it. */
export function fileOf(draft: Draft) {
  const code = draft.cells.flatMap(splitProse).filter(isCode);
  return { source: writeNotebook(draft), cells: code.map(({ id }) => id) };
}

export function replaceCell(draft: Draft, id: string, by: (cell: DraftCell) => DraftCell[]): Draft {
  return { ...draft, cells: draft.cells.flatMap((cell) => (cell.id === id ? by(cell) : cell)) };
}

export function moveCell(draft: Draft, id: string, step: -1 | 1): Draft {
  const from = draft.cells.findIndex((cell) => cell.id === id);
  const others = draft.cells.toSpliced(from, 1);
  return { ...draft, cells: others.toSpliced(Math.max(0, from + step), 0, draft.cells[from]!) };
}

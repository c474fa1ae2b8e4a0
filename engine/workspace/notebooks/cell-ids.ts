import { isCode, readNotebook, type CodeCell } from '../../model/notebook/file.ts';
import { newId } from '../data-folder.ts';

const codeCells = (source: string) => readNotebook(source).cells.filter(isCode);

/**
 * An id for each code cell of a new source, so that outputs stay with their cells. Unless the ids are
 * given, a cell is the old one of the same name, or else of the same text, or else at the same place.
 */
export function cellIds(
  source: string,
  old: { source: string; cells: string[] } = { source: '', cells: [] },
  given?: string[],
): string[] {
  const cells = codeCells(source);
  if (given?.length === cells.length && new Set(given).size === cells.length) return given;

  const ids = new Array<string | undefined>(cells.length).fill(undefined);
  const free = new Map(codeCells(old.source).map((cell, i) => [old.cells[i]!, { cell, i }]));
  const marks: ((cell: CodeCell, i: number) => unknown)[] = [
    (cell) => cell.attributes.name,
    (cell) => cell.text,
    (_, i) => i,
  ];
  for (const markOf of marks) {
    const byMark = new Map([...free].reverse().map(([id, { cell, i }]) => [markOf(cell, i), id]));
    byMark.delete(undefined);
    cells.forEach((cell, i) => {
      const id = byMark.get(markOf(cell, i));
      if (ids[i] === undefined && id !== undefined && free.delete(id)) ids[i] = id;
    });
  }
  return ids.map((id) => id ?? newId());
}

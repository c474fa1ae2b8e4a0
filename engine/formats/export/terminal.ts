import { batchCells, cellText } from '../../columns/cells.ts';
import { isNumeric, type Cell, type DataType } from '../../model/data-type.ts';
import type { StoredTable } from '../stored/stored-table.ts';
import { rowRange } from '../writing/row-range.ts';

const WIDEST_CELL = 60;

/** Characters that a terminal would obey, or that reorder the line, and so are spelt out. */
const CONTROL = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const NAMED_CONTROLS: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const NO_WIDTH = /[\p{M}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\p{sc=Han}\u1100-\u115f\u3000-\u33ff\uac00-\ud7a3\uff01-\uff60]/u;

const characterWidth = (character: string) =>
  NO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text].reduce((sum, character) => sum + characterWidth(character), 0);
}

function printable(text: string): string {
  const characters = [...text.slice(0, 2 * WIDEST_CELL + 2)];
  if (characters.length > WIDEST_CELL) characters.splice(WIDEST_CELL - 1, Infinity, '…');
  const spell = (control: string) =>
    NAMED_CONTROLS[control] ?? `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return characters.join('').replace(CONTROL, spell);
}

function show(cell: Cell, type: DataType): string {
  if (cell === null) return 'NULL';
  // The last digits of a double are rounding noise; the other formats keep them.
  if (typeof cell === 'number' && type === 'number') return String(Number(cell.toPrecision(15)));
  return printable(cellText(cell));
}

const count = (rows: number) => String(rows).replace(/\B(?=(\d{3})+$)/g, ',');

/** The first rows as aligned text, with numbers to the right and the row count below. */
export function renderTable(table: StoredTable, maxRows: number): string {
  const { fields } = table;
  const rows = [...rowRange(table, 0, maxRows)]
    .flatMap((batch) => batchCells(batch, fields))
    .map((row) => row.map((cell, i) => show(cell, fields[i]!.type)));
  const header = fields.map(({ name }) => printable(name));
  const widths = header.map((name, i) =>
    rows.reduce((widest, row) => Math.max(widest, widthOf(row[i]!)), widthOf(name)),
  );
  const align = (text: string, i: number) => {
    const padding = ' '.repeat(widths[i]! - widthOf(text));
    return isNumeric(fields[i]!.type) ? padding + text : text + padding;
  };
  const rule = widths.map((width) => '─'.repeat(width));
  const lines = [header, rule, ...rows].map((row) => row.map(align).join('  ').trimEnd());
  const total = `${count(table.rows)} ${table.rows === 1 ? 'row' : 'rows'}`;
  const footer = rows.length < table.rows ? `first ${count(rows.length)} of ${total}` : total;
  return `${lines.join('\n')}\n(${footer})\n`;
}

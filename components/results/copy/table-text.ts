import { isNumeric, type Cell, type Field } from '@/engine/model/data-type.ts';
import { isFormula } from '@/engine/model/formulas.ts';
import { exactText } from '../cell-text.ts';

export type CopyFormat = 'spreadsheet' | 'markdown';

const textOf = (cell: Cell) => (cell === null ? '' : exactText(cell));

function spreadsheetCell(text: string, guard: boolean): string {
  const safe = guard && isFormula(text) ? `'${text}` : text;
  return /[\t\r\n"]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function markdownCell(text: string): string {
  return text
    .replace(/[\\|*`<>[\]~&]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&')
    .replace(/\r\n?|\n/g, '<br>');
}

/** Rows as text to paste, with every digit. For a spreadsheet, `header` says whether names come first. */
export function tableText(
  format: CopyFormat,
  fields: Field[],
  rows: Cell[][],
  header: boolean,
): string {
  const names = fields.map(({ name }) => name);
  if (format === 'markdown') {
    const rule = fields.map(({ type }) => (isNumeric(type) ? '--:' : '---'));
    const body = rows.map((row) => row.map((cell) => markdownCell(textOf(cell))));
    return [names.map(markdownCell), rule, ...body]
      .map((cells) => `| ${cells.join(' | ')} |\n`)
      .join('');
  }
  const lines = rows.map((row) =>
    row.map((cell, i) => spreadsheetCell(textOf(cell), !isNumeric(fields[i]!.type))),
  );
  if (header) lines.unshift(names.map((name) => spreadsheetCell(name, true)));
  return lines.map((cells) => cells.join('\t')).join('\n');
}

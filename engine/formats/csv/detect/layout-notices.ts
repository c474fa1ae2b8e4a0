import type { Notice } from '../../../model/notice.ts';
import { isFirstRules } from '../../../model/read-options.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import { parsedCells, type SampleRow } from './sample.ts';
import type { Shape } from './shape.ts';
import type { Subtotal } from './subtotals.ts';
import { counted, excerpt, listed, rowText, withRemedy } from '../notices/wording.ts';
import { workbookNotices } from '../notices/workbook.ts';
import { headerOf } from './tables.ts';
import { columnOption, givenType, missingRule } from '../options.ts';
import type { Layout } from '../reading.ts';

interface LayoutFindings extends Shape {
  titles: SampleRow[];
  note: string | undefined;
  subtotal: Subtotal | undefined;
}

function headerNotice(
  { name, names, headerRows = 1 }: Layout,
  { verdict, header, units }: LayoutFindings,
): Notice | undefined {
  if (headerRows > 1) {
    const fact = `The header of ${name} takes ${headerRows} rows, which were joined into names such as ${excerpt(names.at(-1)!)}.`;
    return withRemedy('header-joined', fact, 'take only the first', { 'header-rows': '1' });
  }
  if (units) {
    const fact = `Skipped a row of units below the header of ${name}: ${rowText(units.cells)}.`;
    return withRemedy('units-skipped', fact, 'keep it as data', { header: 'true' });
  }
  if (verdict === 'data') {
    const fact = `${name} seems to have no header, so its columns are named column_1, column_2 and so on.`;
    return withRemedy('no-header', fact, 'take names from the first row', { header: 'true' });
  }
  if (verdict !== 'assumed') return undefined;
  const fact = `The first row of ${name} was taken as its header, though it looks like the rest: ${rowText(header!)}.`;
  return withRemedy('header-assumed', fact, 'keep it as data', { header: 'false' });
}

function renamedNotice({ name, names, margin = 0 }: Layout, header: string[]): Notice | undefined {
  const letters = (text: string) => text.replace(/\s/g, '');
  const made = names.filter((chosen, i) => i >= margin && letters(chosen) !== letters(header[i]!));
  if (made.length === 0) return undefined;
  const message = `Columns of ${name} with a repeated or blank name are now called ${listed(made)}.`;
  return { code: 'columns-renamed', message };
}

function titlesNotice(layout: Layout, titles: SampleRow[]): Notice | undefined {
  const [first] = titles;
  if (!first) return undefined;
  const { name, skippedLines, hasHeader } = layout;
  const place = hasHeader ? 'above the header' : 'above the table';
  const isTable = headerOf(titles, 2) !== undefined;
  const fact = `Skipped ${counted(skippedLines, isTable ? 'line' : 'title line')} ${place} of ${name}, from ${rowText(first.cells)} on.${isTable ? ' They look like another table.' : ''}`;
  return withRemedy('titles-skipped', fact, 'keep them as rows', { skip: '0', header: 'false' });
}

function notesNotice({ name, footerLines }: Layout, note: string | undefined): Notice | undefined {
  if (note === undefined) return undefined;
  const fact = `Skipped ${counted(footerLines, 'footer line')} below the table in ${name}, from ${excerpt(note)} on.`;
  return withRemedy('footer-skipped', fact, 'keep them as rows', { footer: '0' });
}

function tablesNotice({ name, tables }: Layout): Notice | undefined {
  if (!tables) return undefined;
  const { chosen, lines } = tables;
  const other = chosen === 1 ? 2 : 1;
  const fact = `${name} holds ${lines.length} tables, which start on lines ${listed(lines.map(String))}. Only the largest was read: table ${chosen}.`;
  return withRemedy('table-chosen', fact, `read table ${other}`, { table: String(other) });
}

function subtotalNotice({ name, names }: Layout, options: ReadOptions, subtotal?: Subtotal) {
  const column = subtotal && names[subtotal.field];
  if (!column || columnOption(options, 'skip-rows', column)) return undefined;
  const fact = `${name} seems to have totals or subtotals among its rows, such as ${rowText(subtotal.cells)}. They were kept, so a sum counts those values twice.`;
  if (!subtotal.word) return { code: 'subtotals-kept', message: fact };
  const action = `skip rows with "${subtotal.word}" in ${column}`;
  return withRemedy('subtotals-kept', fact, action, { [`skip-rows.${column}`]: subtotal.word });
}

/** Among numbers a lone `?` is missing. Among text it is text, as `NA` is. */
function questionMarkNotices({ names }: Layout, options: ReadOptions, body: SampleRow[]): Notice[] {
  const cellsOf = (field: number) => body.flatMap((row) => parsedCells(row)[field] ?? []);
  const marked = names.filter((name, field) => {
    const cells = cellsOf(field);
    const isMarked =
      cells.some(({ text }) => text === '?') && cells.some(({ kind }) => kind === 'stray');
    return isMarked && !missingRule(options, name).words.includes('?');
  });
  if (marked.length === 0 || options.missing || isFirstRules(options)) return [];
  const fact = `A lone ? in ${listed(marked)} is kept as text, though it may stand for a missing value.`;
  return [withRemedy('question-marks', fact, 'treat it as missing', { missing: '?' })];
}

/** Spreadsheets store a date as a count of days: from 30000 in 1982 to 59999 in 2064. */
function serialDateNotices({ names }: Layout, options: ReadOptions, body: SampleRow[]): Notice[] {
  return names.flatMap((name, field) => {
    const isSerial = (row: SampleRow) => /^[345]\d{4}([.,]\d+)?$/.test(row.cells[field] ?? '');
    const isNamedAsDate = /(^|[^a-z])(date|day|datum|fecha)($|[^a-z])/i.test(name);
    if (!isNamedAsDate || body.length === 0 || !body.every(isSerial)) return [];
    if (givenType(options, name)) return [];
    const fact = `${name} is read as numbers, which look like a spreadsheet's serial dates.`;
    return {
      ...withRemedy('serial-dates', fact, 'read them as dates', { [`type.${name}`]: 'date' }),
      column: name,
    };
  });
}

/** What detection skipped or assumed. What the user chose needs no notice. */
export function layoutNotices(
  layout: Layout,
  options: ReadOptions,
  findings: LayoutFindings,
): Notice[] {
  return [
    ...workbookNotices(layout, options),
    titlesNotice(layout, findings.titles),
    options.table ? undefined : tablesNotice(layout),
    (options.header ?? options['header-rows']) ? undefined : headerNotice(layout, findings),
    findings.header && renamedNotice(layout, findings.header),
    options.footer ? undefined : notesNotice(layout, findings.note),
    subtotalNotice(layout, options, findings.subtotal),
    ...serialDateNotices(layout, options, findings.body),
    ...questionMarkNotices(layout, options, findings.body),
  ].filter((notice) => notice !== undefined);
}

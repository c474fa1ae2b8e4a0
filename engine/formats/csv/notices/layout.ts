import type { Notice } from '../../../model/notice.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import type { SampleRow } from '../detect/sample.ts';
import type { Shape } from '../detect/shape.ts';
import { givenType } from '../options.ts';
import type { Layout } from '../reading.ts';
import { counted, excerpt, listed, withRemedy } from './wording.ts';
import { workbookNotices } from './workbook.ts';

interface LayoutFindings extends Shape {
  titles: SampleRow[];
  note: string | undefined;
}

const rowText = (cells: string[]) => excerpt(cells.filter((cell) => cell.trim()).join(', '));

function headerNotice(
  { name }: Layout,
  { verdict, header, units }: LayoutFindings,
): Notice | undefined {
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

function renamedNotice({ name, names }: Layout, header: string[]): Notice | undefined {
  const letters = (text: string) => text.replace(/\s/g, '');
  const made = names.filter((chosen, i) => letters(chosen) !== letters(header[i]!));
  if (made.length === 0) return undefined;
  const message = `Columns of ${name} with a repeated or blank name are now called ${listed(made)}.`;
  return { code: 'columns-renamed', message };
}

function titlesNotice(layout: Layout, [first]: SampleRow[]): Notice | undefined {
  if (!first) return undefined;
  const { name, skippedLines, hasHeader } = layout;
  const place = hasHeader ? 'above the header' : 'above the table';
  const fact = `Skipped ${counted(skippedLines, 'title line')} ${place} of ${name}, from ${rowText(first.cells)} on.`;
  return withRemedy('titles-skipped', fact, 'keep them as rows', { skip: '0', header: 'false' });
}

function notesNotice({ name, footerLines }: Layout, note: string | undefined): Notice | undefined {
  if (note === undefined) return undefined;
  const fact = `Skipped ${counted(footerLines, 'footer line')} below the table in ${name}, from ${excerpt(note)} on.`;
  return withRemedy('footer-skipped', fact, 'keep them as rows', { footer: '0' });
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
    options.header ? undefined : headerNotice(layout, findings),
    findings.header && renamedNotice(layout, findings.header),
    options.footer ? undefined : notesNotice(layout, findings.note),
    ...serialDateNotices(layout, options, findings.body),
  ].filter((notice) => notice !== undefined);
}

export function totalsNotice({ name, totals }: Layout): Notice | undefined {
  if (!totals) return undefined;
  const below = totals.lines > 1 ? ', and the statistics below it' : '';
  const fact = `Skipped a footer of totals that equal the column sums of ${name}${below}: ${rowText(totals.cells)}.`;
  return withRemedy('totals-skipped', fact, 'keep it as data', { footer: '0' });
}

export function keptTotalsNotice(
  { name, totals, footerLines }: Layout,
  wasCompared: boolean,
): Notice {
  const reason = wasCompared
    ? 'it does not equal the column sums'
    : 'there are no numeric columns to check it by';
  const fact = `A row at the end of ${name} is labelled as a total but was kept, as ${reason}: ${rowText(totals!.cells)}.`;
  return withRemedy('totals-kept', fact, 'leave it out', {
    footer: String(footerLines + totals!.lines),
  });
}

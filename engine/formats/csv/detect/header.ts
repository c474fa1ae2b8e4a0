import type { ParsedCell } from '../values/cell.ts';
import { UNIT } from '../values/units.ts';
import { isValue, parsedCells, type SampleRow } from './sample.ts';

const BODY_ROWS = 12;

/** For each column, the kind of value that most of its cells hold, if any. */
export function valueKinds(body: SampleRow[], width: number): (ParsedCell['kind'] | undefined)[] {
  const rows = body.slice(0, BODY_ROWS).map(parsedCells);
  return Array.from({ length: width }, (_, column) => {
    const cells = rows.flatMap((row) => row[column] ?? []);
    const values = cells.filter(isValue);
    const strays = cells.filter((cell) => cell.kind === 'stray');
    return values.length > 0 && values.length >= strays.length ? values.at(-1)!.kind : undefined;
  });
}

const isYear = (cell: ParsedCell | undefined) => /^(19|20)\d\d$/.test(cell?.text ?? '');

/** How many cells speak for a row being the header of those below it, and how many against. */
export function headerVotes(row: SampleRow, body: SampleRow[]): { yes: number; no: number } {
  const cells = parsedCells(row);
  const kinds = valueKinds(body, cells.length);
  const years = cells.filter(isYear).map((cell) => Number(cell.text));
  const step = Math.sign(years[1]! - years[0]!);
  const isRunOfYears =
    years.length > 1 && years.slice(1).every((year, i) => (year - years[i]!) * step > 0);
  let yes = 0;
  let no = 0;
  cells.forEach((cell, column) => {
    const kind = kinds[column];
    if (cell.kind === 'blank' || !kind) return;
    const holdsYears = () =>
      body.slice(0, BODY_ROWS).every((below) => isYear(parsedCells(below)[column]));
    if (cell.kind === 'missing') no++;
    else if (cell.kind !== kind || (isRunOfYears && isYear(cell) && !holdsYears())) yes++;
    else no++;
  });
  return { yes, no };
}

const COMMON_NAMES =
  /(^|[^a-z])(name|id|key|code|type|city|country|state|region|category|title|description|text|label|status|date|amount|price|quantity|word|email|comment|note|item|product|address|nom|nombre|stadt|ort)s?($|[^a-z])/i;

export function commonNames({ cells }: SampleRow): number {
  return cells.filter((cell) => cell.length < 40 && COMMON_NAMES.test(cell)).length;
}

const shapeOf = (cell: string) =>
  [/^\p{Lu}/u, /\p{Ll}/u, /\d/, /@/, /_/, /\P{ASCII}/u].map((trait) => +trait.test(cell)).join('');

export type HeaderVerdict = 'header' | 'assumed' | 'data';

/** Whether a table's first row names its columns. Over nothing but text, that is often assumed. */
export function judgeHeader(row: SampleRow, body: SampleRow[], isCurrent: boolean): HeaderVerdict {
  const cells = parsedCells(row);
  const { yes, no } = headerVotes(row, body);
  const hasCommonName = commonNames(row) > 0;
  // A line of several words and numbers, above more such lines, is no column's name.
  const isLine =
    cells.length === 1 && yes === 0 && /\d/.test(cells[0]!.text) && /\s\S+\s/.test(cells[0]!.text);
  if (isCurrent && isLine && body.length > 0) return 'data';
  if (isCurrent && yes > 0 && no > 0 && !hasCommonName) {
    // A list such as `1,2,3` names nothing.
    if (cells.some(({ text }) => /^\d+([,;|]\d+){2,}$/.test(text))) return 'data';
    if (yes === no && !cells.filter(isValue).every(isYear)) return 'assumed';
  }
  if (yes > 0 && (yes >= no || hasCommonName)) return 'header';
  if (no > 0) {
    if (
      hasCommonName &&
      cells.filter(isValue).every(isYear) &&
      !body.some((other) => parsedCells(other).some(isYear))
    )
      return 'header';
    // Numbered columns: `id,1,2,3`, or `,0,1,2` as pandas writes them.
    const numbers = cells.slice(1).map((cell) => Number(cell.text));
    const isNumbered =
      numbers.length > 1 && numbers.every((n, i) => n === numbers[0]! + i && numbers[0]! <= 1);
    return isNumbered && (yes > 0 || hasCommonName || cells[0]!.kind === 'blank')
      ? 'header'
      : 'data';
  }
  if (body.length === 0) return cells.filter(isValue).length * 2 >= row.filled ? 'data' : 'header';
  if (hasCommonName) return 'header';

  const below = (column: number) => body.map((other) => other.cells[column] ?? '');
  const repeats = row.cells.filter((cell, column) => cell !== '' && below(column).includes(cell));
  if (repeats.length > 0 && repeats.length < row.filled) return 'data';
  const standsOut = (cell: string, column: number) =>
    below(column).every((other) => shapeOf(other) !== shapeOf(cell));
  return row.cells.some(standsOut) ? 'header' : 'assumed';
}

/** Distinct names for a header's cells. A name that is written once is never taken from its owner. */
export function columnNames(cells: string[]): string[] {
  const written = cells.map((cell) =>
    cell
      .replace(/\s*[\r\n]+\s*/g, ' ')
      .replaceAll('\ufeff', '')
      .trim(),
  );
  const reserved = new Set(written.map((name) => name.toLowerCase()));
  const lastSuffix = new Map<string, number>();
  return written.map((name, i) => {
    const base = name || `column_${i + 1}`;
    const key = base.toLowerCase();
    let suffix = lastSuffix.get(key) ?? 0;
    let chosen = base;
    if (suffix > 0 || (!name && reserved.has(key))) {
      suffix ||= 1;
      do chosen = `${base}_${++suffix}`;
      while (reserved.has(chosen.toLowerCase()));
    }
    lastSuffix.set(key, suffix || 1);
    reserved.add(chosen.toLowerCase());
    return chosen;
  });
}

/** Whether the row below the header gives units, such as `kg` and `(m/s)`, rather than data. */
export function isUnitsRow(row: SampleRow, body: SampleRow[]): boolean {
  // A dash stands for "no unit" here, and not for a missing value.
  const cells = row.cells.map((cell) => cell.trim().replace(/^-$/, ''));
  const { yes, no } = headerVotes({ ...row, cells }, body);
  return yes > 0 && no === 0 && cells.every((cell) => cell === '' || UNIT.test(cell));
}

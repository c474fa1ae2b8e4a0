// What the whole of a file can show about its layout that its two ends did not.
import { fileOptions } from '../../model/read-options.ts';
import { REPAIRED_UTF8 } from './code-pages.ts';
import { legacyEncoding } from './detect/encoding.ts';
import { columnNames } from './detect/header.ts';
import { keptTotalsNotice } from './notices/totals.ts';
import type { Layout, Reading, Source } from './reading.ts';
import type { ScanTally } from './tally.ts';
import { parseNumber } from './values/numbers.ts';

export interface Revision {
  change: Partial<Layout>;
  reason: string;
}

function reviseEncoding(
  { options }: Reading,
  source: Source,
  tally: ScanTally,
): Revision | undefined {
  if (tally.foreignText === '') return undefined;
  const decoding = fileOptions(options, source.name).encoding
    ? REPAIRED_UTF8
    : legacyEncoding(tally.foreignText, tally.multibyte);
  return { change: { decoding, encoding: decoding }, reason: `${source.name} is not all UTF-8.` };
}

/** Backslash escapes are tried where they might mend faulty rows, and kept if they do. */
function reviseEscape(
  { options }: Reading,
  source: Source,
  tally: ScanTally,
): Revision | undefined {
  const { dialect, faultsUnescaped, name } = source;
  if (fileOptions(options, name).escape !== undefined || source.workbook) return undefined;
  const { broken, strayQuote, short } = tally.faults;
  const faults = (broken?.count ?? 0) + (strayQuote?.count ?? 0) + (short?.count ?? 0);
  if (dialect.escape === '' && faultsUnescaped === undefined && tally.backslashes > 0) {
    const change = { dialect: { ...dialect, escape: '\\' as const }, faultsUnescaped: faults };
    return { change, reason: `${name} seems to escape with backslashes.` };
  }
  if (dialect.escape === '' || faultsUnescaped === undefined || faults < faultsUnescaped)
    return undefined;
  return {
    change: { dialect: { ...dialect, escape: '' } },
    reason: `Backslashes in ${name} are only text.`,
  };
}

function reviseColumns(_: Reading, source: Source, { extent }: ScanTally): Revision | undefined {
  if (extent <= source.names.length) return undefined;
  const names = columnNames(Array.from({ length: extent }, (_, i) => source.names[i] ?? ''));
  const reason = `${source.name} has values in a column without a name.`;
  return { change: { names, width: Math.max(source.width, extent) }, reason };
}

export function reviseLayout(
  reading: Reading,
  source: Source,
  tally: ScanTally,
): Revision | undefined {
  return (
    reviseEncoding(reading, source, tally) ??
    reviseEscape(reading, source, tally) ??
    reviseColumns(reading, source, tally)
  );
}

/** Whether a total is the sum, give or take the rounding of the values that were added. */
function isSum(total: string, sum: number, rows: number): boolean {
  const [, decimals = '', exponent = 0] = /(?:\.(\d+))?(?:e(-?\d+))?$/.exec(total)!;
  const unit = decimals ? 10 ** (Number(exponent) - decimals.length) : 0;
  const slack = Math.min(unit * Math.sqrt(rows), Math.abs(sum) / 100) + Math.abs(sum) * 1e-10;
  const isRounded = !decimals && !Number.isInteger(sum) && Math.round(sum) === Number(total);
  return isRounded || Math.abs(Number(total) - sum) <= slack + 1e-9;
}

/** Takes the last row back in if it does not hold the sums. Beside a label, some may be averages. */
export function reviseTotals(
  { fields }: Reading,
  source: Source,
  tally: ScanTally,
): Revision | undefined {
  const { totals, name } = source;
  if (!totals) return undefined;
  const matches = fields.flatMap(({ type }, column) => {
    const cell = totals.cells[source.fieldOf[column]!]?.trim() ?? '';
    const total = parseNumber(cell)?.[source.spellings[column]!.decimal];
    if (total === undefined || (type !== 'integer' && type !== 'number')) return [];
    return [
      { isSum: isSum(total, tally.sums.get(column) ?? NaN, tally.rows), isZero: +total === 0 },
    ];
  });
  const isShown = matches.some((match) => match.isSum && !match.isZero);
  const isTotals = totals.labelled
    ? isShown || (matches.length > 0 && matches.every((match) => match.isSum))
    : isShown && tally.rows > 1 && matches.every((match) => match.isSum);
  const hasNoTypes = fields.every(({ type }) => type === 'text');
  if (isTotals) return undefined;
  const notices = [
    ...source.notices,
    ...(totals.labelled ? [keptTotalsNotice(source, !hasNoTypes)] : []),
  ];
  return {
    change: { totals: undefined, end: totals.end, notices },
    reason: `The last row of ${name} is data.`,
  };
}

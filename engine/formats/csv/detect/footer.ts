import type { Layout, TotalsRow } from '../reading.ts';
import { UNMATCHED } from '../recast-lines.ts';
import { CR, isLineEnd, LF } from '../scan/record-scanner.ts';
import type { TextFile } from '../scan/text-file.ts';
import { isValue, parsedCells, sampleRows, type SampleRow } from './sample.ts';

const TAIL_BYTES = 2 ** 14;
const MOST_NOTES = 12;
const END_OF_FILE_MARK = 0x1a;

const TOTAL =
  /^[\s*(=-]*((grand|overall|sub) ?)?(totals?|totale?s?|totaal|totalt|totaux|sum|summe|summa|suma|somme|soma|gesamt\w*|insgesamt|all|razem|celkem|yhteensä|итого|всего|合計|合计|总计|총계|합계)(?![a-zà-я\d])/i;
const STATISTIC = /^(average|avg|mean|median|min(imum)?|max(imum)?|count|mittelwert|moyenne):?$/i;
const NOTE =
  /^\s*(```|[*#©†]|-{3}|={3}|_{3}|\(?\d+ (rows?|records?)\b|(source|note|footnote|quelle|fuente|copyright|generated|exported|printed|created|downloaded|last updated|end of|total (rows|records))s?\b)/i;

interface TailLine {
  row: SampleRow;
  /** Where the text before it ends. */
  endBefore: number;
  followsGap: boolean;
  isQuoteOpen: boolean;
}

export interface Footer {
  end: number;
  lines: number;
  /** The first of the notes that were left out. */
  note?: string;
  totals?: TotalsRow;
}

/** The last lines of the data that hold anything, from the bottom up, each read by itself. */
function* tailLines(bytes: Buffer, from: number, layout: Layout): Generator<TailLine> {
  const { dialect, decoding } = layout;
  let pending: Omit<TailLine, 'followsGap' | 'endBefore'> | undefined;
  let followsGap = false;
  for (let end = bytes.length; end > 0;) {
    let start = end;
    while (start > 0 && !isLineEnd(bytes[start - 1])) start--;
    const line = Buffer.concat([bytes.subarray(start, end), Buffer.of(LF)]);
    const [row] = sampleRows(
      { bytes: line, start: 0, end: line.length, isLast: true, decoding },
      dialect,
      1,
    );
    if (row!.filled === 0) followsGap = true;
    else {
      if (pending) yield { ...pending, followsGap, endBefore: from + end };
      if (start === 0 && from > layout.start) return;
      const quotes = dialect.quote ? line.toString('latin1').split(dialect.quote).length - 1 : 0;
      pending = { row: row!, isQuoteOpen: quotes % 2 === 1 };
      followsGap = false;
    }
    end = start - (bytes[start - 1] === LF && bytes[start - 2] === CR ? 2 : 1);
  }
  if (pending && from === layout.start) yield { ...pending, followsGap, endBefore: from };
}

/** Numbers under a label such as "Total", or under none where the rows above have one. */
function totalsIn(
  { row }: TailLine,
  body: SampleRow[],
  end: number,
  lines: number,
): TotalsRow | undefined {
  const cells = parsedCells(row);
  if (!cells.some((cell) => cell.kind === 'number')) return undefined;
  const words = cells.filter((cell) => cell.kind === 'stray');
  const labelled = words.length <= 2 && words.some((cell) => TOTAL.test(cell.text));
  const isUnlabelled =
    cells[0]!.kind === 'blank' &&
    cells.every((cell) => cell.kind === 'blank' || cell.kind === 'number') &&
    body.slice(0, 2).filter((other) => other.cells[0]!.trim() !== '').length === 2;
  return labelled || isUnlabelled ? { cells: row.cells, labelled, lines, end } : undefined;
}

function dataEnd(bytes: Buffer): number {
  let end = bytes.length;
  while (
    end > 0 &&
    (isLineEnd(bytes[end - 1]) || bytes[end - 1] === END_OF_FILE_MARK || bytes[end - 1] === 0)
  )
    end--;
  return end;
}

/**
 * Whether a line is a note, which makes notes of those below it too. One that `could` be is a
 * note only if a line above it is; otherwise it is a row that lacks some values.
 */
function judgeNote({ row, followsGap }: TailLine, { width }: Layout): 'is' | 'could' | 'no' {
  const cells = parsedCells(row);
  const { kind } = cells[0]!;
  const text = cells[0]!.text.replace(UNMATCHED, '');
  if (text.startsWith('```')) return 'is';
  const isMisshapen = row.cells.length !== width;
  const isSparse = row.filled === 1 || (row.filled * 2 <= width && isMisshapen);
  if (NOTE.test(text)) {
    if (isMisshapen || (followsGap && !cells.some(isValue))) return 'is';
    if (isSparse && text.includes(':')) return 'is';
  }
  if (!isSparse || kind !== 'stray') return 'no';
  return followsGap && (width > 2 || text.includes(' ')) ? 'is' : 'could';
}

/** Finds where the data ends: before blank lines, notes and what may be a row of totals. */
export function detectFooter(
  file: TextFile,
  layout: Layout,
  body: SampleRow[],
  given: number | undefined,
): Footer {
  const from = Math.max(layout.start, layout.end - TAIL_BYTES * (1 + (given ?? 0)));
  const tail = file.read(from, layout.end);
  const bytes = tail.subarray(0, dataEnd(tail));
  const footer: Footer = { end: from + bytes.length, lines: 0 };
  if (given === 0 || (given === undefined && layout.width === 1)) return footer;

  let seen = 0;
  let statistics = 0;
  for (const line of tailLines(bytes, from, layout)) {
    const isData = line.endBefore === layout.start || line.isQuoteOpen || seen === MOST_NOTES;
    const verdict = given ? 'is' : isData ? 'no' : judgeNote(line, layout);
    const couldBeTotals = verdict === 'no' && !isData && seen === footer.lines;
    if (couldBeTotals && STATISTIC.test(line.row.cells[0]!.trim())) {
      statistics++;
      continue;
    }
    if (verdict === 'no' || statistics > 0) {
      if (couldBeTotals) footer.totals = totalsIn(line, body, footer.end, statistics + 1);
      if (footer.totals) footer.end = line.endBefore;
      break;
    }
    seen++;
    if (verdict === 'could') continue;
    footer.end = line.endBefore;
    footer.lines = seen;
    footer.note = line.row.cells.join(' ');
    if (seen === given) break;
  }
  return footer;
}

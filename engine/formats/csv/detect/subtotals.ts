// Rows that only add up other rows, and so would be counted twice.
import type { Layout } from '../reading.ts';
import type { TextFile } from '../scan/text-file.ts';
import { skipLines } from './head.ts';
import { parsedCells, sampleRows, type SampleRow } from './sample.ts';

const SAMPLE_BYTES = 2 ** 15;
const WORDS =
  'total|totaal|summe|gesamt|sum|suma|somme|razem|итого|всего|小計|合計|小计|合计|소계|합계';
const WORD = new RegExp(
  `(?<![a-z])(?:sub-?)?((?:sous-|zwischen|ins)?(?:${WORDS})(?:s|es?|summe)?)(?![a-z])`,
  'i',
);
/** Common enough elsewhere to count only among the first rows, and only where the sums agree. */
const ALL = /^(all|overall)\b/i;
/** A label that could hardly be a name. */
const PLAIN_LABEL = /^\W*(sub-? ?totals?\b|(grand )?totals?\W*$|zwischensumme)|\S (sub)?total$/i;

export interface Subtotal {
  cells: string[];
  /** The field of its label, and the word in that, if one tells such rows from the others. */
  field: number;
  word?: string;
}

function labelOf(row: SampleRow): Omit<Subtotal, 'cells'> | undefined {
  const field = row.cells.findIndex((cell) => cell.length < 60 && WORD.test(cell));
  const hasNumber = field >= 0 && parsedCells(row).some(({ kind }) => kind === 'number');
  return hasNumber ? { field, word: WORD.exec(row.cells[field]!)![1]!.toLowerCase() } : undefined;
}

function isSumOf(row: SampleRow, run: SampleRow[]): boolean {
  return (['.', ','] as const).some((mark) =>
    row.cells.some((_, field) => {
      const valueIn = (one: SampleRow) => {
        const cell = parsedCells(one)[field];
        return cell?.kind === 'number' ? Number(cell.number[mark]) : 0;
      };
      const sum = run.reduce((total, one) => total + valueIn(one), 0);
      return run.length > 1 && sum !== 0 && Math.abs(valueIn(row) - sum) <= Math.abs(sum) / 1e4;
    }),
  );
}

/** `isOpen` says that the rows go on, above or below, so that the run there cannot be added up. */
function subtotalIn(
  rows: SampleRow[],
  isOpen: { above: boolean; below: boolean },
): Subtotal | undefined {
  const labels = rows.map(labelOf);
  const places = [...labels.keys()].filter((at) => labels[at]);
  const found = places.find((at, i) => {
    const [before, after] = [places[i - 1], places[i + 1]];
    const [above, below] = [rows.slice((before ?? -1) + 1, at), rows.slice(at + 1, after)];
    const row = rows[at]!;
    if (isSumOf(row, above) || isSumOf(row, below)) return true;
    const isUnchecked =
      (isOpen.above && before === undefined) || (isOpen.below && after === undefined);
    const isSparse = row.filled < (above.at(-1) ?? below[0] ?? row).filled;
    return (isUnchecked || isSparse) && PLAIN_LABEL.test(row.cells[labels[at]!.field]!.trim());
  });
  return found === undefined ? undefined : { ...labels[found]!, cells: rows[found]!.cells };
}

/** Totals that only their sums show: a first row of "All …", or rows with a blank for a label. */
function unlabelledIn(body: SampleRow[]): Subtotal | undefined {
  const [first, ...rest] = body;
  if (!first) return undefined;
  if (ALL.test(first.cells[0]!) && isSumOf(first, rest)) return { cells: first.cells, field: 0 };
  const lacksLabel = (row: SampleRow) =>
    parsedCells(first).some(({ kind }, field) => kind === 'stray' && row.cells[field] === '');
  const places = [...body.keys()].filter((at) => lacksLabel(body[at]!));
  const sums = places.filter((at, i) =>
    isSumOf(body[at]!, body.slice((places[i - 1] ?? -1) + 1, at)),
  );
  return sums.length > 1 && sums.length * 2 > places.length
    ? { cells: body[sums[0]!]!.cells, field: 0 }
    : undefined;
}

/** Looks at both ends of the data: a file with subtotals has one near its end, if not near its top. */
export function findSubtotal(
  file: TextFile,
  { start, end, dialect, decoding }: Layout,
  body: SampleRow[],
): Subtotal | undefined {
  for (const from of new Set([start, Math.max(start, end - SAMPLE_BYTES)])) {
    const lines = file.readLines(from, SAMPLE_BYTES, end);
    if (!WORD.test(lines.bytes.toString('utf8', 0, lines.end))) continue;
    const sample = skipLines({ ...lines, start: 0, decoding }, from > start ? 1 : 0);
    const rows = sampleRows(sample, dialect, SAMPLE_BYTES).filter((row) => row.filled > 0);
    const found = subtotalIn(rows, { above: from > start, below: !lines.isLast });
    if (found) return found;
  }
  return unlabelledIn(body);
}

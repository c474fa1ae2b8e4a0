import { zipSync, type Unzipped } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { StagelightError } from '../../../model/errors.ts';

export interface SheetText {
  sheet: string;
  sheets: string[];
  lines: () => Iterable<string>;
}

const ROWS_PER_PIECE = 1024;

function dateText(read: Date): string {
  // The library rounds a fraction of a day down, so 02:30:00 can arrive a millisecond early.
  const date = new Date(read.getTime() + (read.getUTCMilliseconds() === 999 ? 1 : 0));
  const [day = '', time = ''] = date.toISOString().slice(0, -1).split('T');
  const clock = time.replace(/\.000$/, '');
  // A time of day by itself is stored as a fraction of the calendar's day zero.
  if (day === '1899-12-30' || day === '1899-12-31') return clock;
  return clock === '00:00:00' ? day : `${day} ${clock}`;
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return dateText(cell);
  const text = typeof cell === 'string' || typeof cell === 'boolean' ? String(cell) : '';
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Integers keep every digit; other numbers get their shortest spelling. */
const numberText = (stored: string) => (/^-?\d+$/.test(stored) ? stored : String(Number(stored)));

function* csvLines(rows: unknown[][]): Iterable<string> {
  for (let first = 0; first < rows.length; first += ROWS_PER_PIECE) {
    const piece = rows.slice(first, first + ROWS_PER_PIECE);
    yield piece.map((row) => `${row.map(cellText).join(',')}\n`).join('');
  }
}

/** One sheet as CSV: the one with that name or number, or else the first that holds anything. */
export async function sheetText(
  name: string,
  parts: Unzipped,
  wanted: string | undefined,
): Promise<SheetText> {
  // Packing the checked parts again means that the library never inflates anything itself.
  const archive = zipSync(parts, { level: 0 }).buffer;
  const all = await readWorkbook(archive, { trim: false, parseNumber: numberText }).catch(
    (error: Error) => {
      throw new StagelightError(
        'invalid-input',
        `${name} is a damaged XLSX file (${error.message}).`,
      );
    },
  );
  const filled = all.filter(({ data }) => data.length > 0);
  const chosen =
    wanted === undefined
      ? filled[0]
      : (all.find(({ sheet }) => sheet.toLowerCase() === wanted.toLowerCase()) ??
        all[Number(wanted) - 1]);
  if (chosen) {
    const sheets = all
      .filter((one) => one === chosen || filled.includes(one))
      .map((one) => one.sheet);
    return { sheet: chosen.sheet, sheets, lines: () => csvLines(chosen.data) };
  }
  const names = all.map(({ sheet }) => sheet).join(', ');
  const cause =
    wanted === undefined ? 'is empty' : `has no sheet "${wanted}". Its sheets are: ${names}`;
  throw new StagelightError('invalid-input', `${name} ${cause}.`);
}

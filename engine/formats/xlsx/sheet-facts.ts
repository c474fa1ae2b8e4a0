// What a sheet's cells show that its text as CSV no longer does.
import { PER_DAY } from './number-formats.ts';
import { placeName, type SheetPlace, type SheetCell } from './read-cells.ts';

/** Each number is the last line of the CSV that has such a cell, so that a header can be discounted. */
export interface ColumnFacts {
  any: number;
  number: number;
  /** A text cell that looks like a number. */
  numberAsText: number;
  /** One whose spelling a number would not keep, such as `4.10`. */
  spelledNumber: number;
  elapsed?: keyof typeof PER_DAY;
}

/** How many such cells there are, and the name of the first. */
export interface CellCount {
  count: number;
  first: string;
}

export interface SheetFacts {
  columns: ColumnFacts[];
  errors?: CellCount;
  uncalculated?: CellCount;
  /** Formulas whose stored result is a placeholder of 0. */
  zeroed?: CellCount;
  /** Cells that took the value of the one that they are merged with. */
  merged?: CellCount;
  /** The first cell of a column that lies far from the others. */
  farCell?: string;
}

const keepsSpelling = (text: string) => /^-?[1-9]\d*$/.test(text) || String(Number(text)) === text;

export function counting(count: CellCount | undefined, place: SheetPlace): CellCount {
  count ??= { count: 0, first: placeName(place) };
  count.count++;
  return count;
}

export class FactFinder {
  readonly facts: SheetFacts;
  private zeroes?: CellCount;
  private hasResults = false;

  constructor(
    width: number,
    private readonly looksLikeNumber: (text: string) => boolean,
  ) {
    const blank = () => ({ any: 0, number: 0, numberAsText: 0, spelledNumber: 0 });
    this.facts = { columns: Array.from({ length: width }, blank) };
  }

  add(cell: SheetCell, field: number, line: number): void {
    const { facts } = this;
    const { kind, text } = cell;
    if (kind === 'error') facts.errors = counting(facts.errors, cell);
    else if (kind === 'uncalculated') facts.uncalculated = counting(facts.uncalculated, cell);
    else if (cell.isFormula && text === '0') this.zeroes = counting(this.zeroes, cell);
    else if (cell.isFormula) this.hasResults = true;

    const column = facts.columns[field]!;
    column.any = line;
    if (text === '' || kind === 'other') return;
    if (kind !== 'text') {
      column.number = line;
      if (kind in PER_DAY) column.elapsed = kind as keyof typeof PER_DAY;
    } else if (/\d/.test(text) && this.looksLikeNumber(text.trim())) {
      column.numberAsText = line;
      if (!keepsSpelling(text.trim())) column.spelledNumber = line;
    }
  }

  /** Some libraries store 0 for every formula, and leave the calculating to the spreadsheet. */
  get placeholders(): CellCount | undefined {
    return this.hasResults ? undefined : this.zeroes;
  }
}

// Turns a sheet's XML into rows of cells as it streams past.
import { elapsedText, isoText, momentText, type PER_DAY } from './number-formats.ts';
import type { Workbook } from './read-package.ts';
import {
  LONGEST_TEXT,
  parseInSteps,
  RichText,
  unescapeCell,
  type Attributes,
  type XmlHandlers,
} from './read-xml.ts';
import type { SharedStrings } from './shared-strings.ts';

/** An `error` such as #DIV/0! and an `uncalculated` formula have no value. */
export type CellKind =
  'text' | 'number' | 'other' | 'error' | 'uncalculated' | keyof typeof PER_DAY;

/** Rows count from 1, and columns from 0. */
export interface SheetPlace {
  row: number;
  column: number;
}

export interface SheetCell extends SheetPlace {
  kind: CellKind;
  text: string;
  isFormula: boolean;
}

/** Cells merged down from a place, to `lastRow`. */
export interface Merge extends SheetPlace {
  lastRow: number;
}

const MOST_COLUMNS = 16_384;
/** Sixteen times what Excel allows, as LibreOffice can write. */
const MOST_ROWS = 2 ** 24;
const MOST_MERGES = 2 ** 21;
/** A few bytes of XML can refer to a long text many times over. */
const MOST_HELD = 2 ** 27;

export function placeName({ row, column }: SheetPlace): string {
  let letters = '';
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return letters + row;
}

function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) > 64; i++) {
    column = column * 26 + (reference.charCodeAt(i) & 31);
  }
  return column - 1;
}

const rowOf = (reference: string) => Number(reference.replace(/^\D*/, ''));

/** Integers keep every digit; other numbers get their shortest spelling. */
const numberText = (stored: string, value: number) =>
  Math.abs(value) >= 1e15 && /^-?\d+$/.test(stored) ? stored : String(value);

export class SheetReader implements XmlHandlers {
  /** They are listed below the cells, so they are known only at the end. */
  readonly merges: Merge[] = [];

  private finished: SheetCell[][] = [];
  private cells: SheetCell[] = [];
  /** The characters in `cells`, and in those and `finished` together. */
  private rowLength = 0;
  private heldLength = 0;
  private row = 0;
  private column = -1;
  private attributes: Attributes = {};
  private stored: string | undefined;
  private isInValue = false;
  private isInCell = false;
  private isFormula = false;
  private readonly inline = new RichText();

  /** Without `strings`, a shared text reads as its number, which shows that a cell is filled. */
  constructor(
    private readonly workbook: Workbook,
    private readonly part: string,
    private readonly strings?: SharedStrings,
  ) {}

  /** The rows that hold anything, some at a time. Each has its cells from left to right. */
  async *rows(): AsyncGenerator<SheetCell[][]> {
    const steps = parseInSteps(this.workbook.archive, this.part, this);
    try {
      while (!(await steps.next()).done) {
        if (this.finished.length > 0) yield this.finished;
        this.finished = [];
        this.heldLength = this.rowLength;
      }
    } finally {
      await steps.return(undefined);
    }
  }

  open(name: string, attributes: () => Attributes): void {
    if (name === 'c') this.openCell(attributes());
    else if (name === 'v') [this.isInValue, this.stored] = [true, ''];
    else if (name === 'row') this.openRow(attributes().r);
    else if (name === 'f') this.isFormula = true;
    else if (name === 'mergeCell') this.addMerge(attributes().ref ?? '');
    else if (this.isInCell) this.inline.open(name);
  }

  text(text: string): void {
    if (!this.isInValue) return this.inline.text(text);
    this.stored += text;
    if (this.stored!.length > LONGEST_TEXT) throw new Error('it has a text of more than 8 MB');
  }

  close(name: string): void {
    if (name === 'v') this.isInValue = false;
    else if (name === 'c') this.closeCell();
    else if (name === 'row') this.closeRow();
    else this.inline.close(name);
  }

  private openRow(reference: string | undefined): void {
    const row = reference === undefined ? this.row + 1 : Number(reference);
    if (!(Number.isInteger(row) && row > this.row && row <= MOST_ROWS)) {
      throw new Error(`a row numbered ${reference ?? row} follows row ${this.row}`);
    }
    this.row = row;
    this.column = -1;
    this.rowLength = 0;
  }

  private closeRow(): void {
    const { cells } = this;
    if (cells.length === 0) return;
    this.finished.push(cells.sort((a, b) => a.column - b.column));
    this.cells = [];
  }

  private openCell(attributes: Attributes): void {
    this.attributes = attributes;
    this.column = attributes.r ? columnOf(attributes.r) : this.column + 1;
    if (this.column < 0 || this.column >= MOST_COLUMNS || this.cells.length === MOST_COLUMNS) {
      throw new Error(`row ${this.row} has a cell outside the sheet's ${MOST_COLUMNS} columns`);
    }
    this.stored = undefined;
    this.isFormula = false;
    this.isInCell = true;
  }

  private closeCell(): void {
    const { stored, isFormula } = this;
    const { t: type = 'n' } = this.attributes;
    const inline = this.inline.take();
    this.isInCell = false;
    if (inline !== '') return this.add('text', inline);
    if (!stored) {
      // An empty text is a formula's result, but an empty number is none.
      const hasResult = type === 'inlineStr' || (type === 'str' && stored === '');
      return isFormula && !hasResult ? this.add('uncalculated', '') : undefined;
    }
    if (type === 'n') return this.addNumber(stored);
    if (type === 'e') return this.add('error', '');
    if (type === 'b') return this.add('other', String(stored === '1' || stored === 'true'));
    if (type === 'd') return this.add('other', isoText(stored));
    const text =
      type === 's' && this.strings ? this.strings.get(Number(stored)) : unescapeCell(stored);
    if (text === undefined) {
      const cell = placeName({ row: this.row, column: this.column });
      throw new Error(`cell ${cell} refers to a text that is not there`);
    }
    if (text !== '') this.add('text', text);
  }

  private addNumber(stored: string): void {
    const { styles, isFrom1904 } = this.workbook;
    const value = Number(stored);
    if (Number.isNaN(value) || stored.trim() === '') return this.add('text', stored);
    const style = Number(this.attributes.s ?? 0);
    if (style > 0 && styles.length === 0) {
      throw new Error('its styles are missing, without which dates cannot be told from numbers');
    }
    const format = styles[style] ?? 'number';
    if (format === 'date' || format === 'time') {
      const text = momentText(value, format, isFrom1904);
      if (text !== undefined) return this.add('other', text);
    } else if (format !== 'number') return this.add(format, elapsedText(value, format));
    this.add('number', numberText(stored, value));
  }

  private add(kind: CellKind, text: string): void {
    const { row, column, isFormula } = this;
    this.rowLength += text.length;
    if ((this.heldLength += text.length) > MOST_HELD) {
      throw new Error(`the rows up to row ${row} repeat more than 128 MB of text`);
    }
    this.cells.push({ row, column, kind, text, isFormula });
  }

  private addMerge(range: string): void {
    const [from = '', to = from] = range.replaceAll('$', '').split(':');
    const merge = { row: rowOf(from), column: columnOf(from), lastRow: rowOf(to) };
    if (merge.lastRow > merge.row && this.merges.push(merge) > MOST_MERGES) {
      throw new Error(`it merges cells in more than ${MOST_MERGES} places`);
    }
  }
}

// Reads one sheet of a workbook into a CSV file, which the text reader then splits among workers.
// The XML streams through read-cells.ts, so memory follows a row and not the sheet. The width is
// guessed from the first rows; merged cells and a wider row show only later, and cost a second pass.
import { mkdir, open, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { StagelightError } from '../../model/errors.ts';
import { inflatesTooFar } from '../archives/packed-file.ts';
import type { ZipArchive } from '../archives/zip.ts';
import { placeName, SheetReader, type Merge, type SheetCell } from './read-cells.ts';
import { readWorkbook, type Sheet, type Workbook } from './read-package.ts';
import { SharedStrings } from './shared-strings.ts';
import { counting, FactFinder, type SheetFacts } from './sheet-facts.ts';
import { Extent, MergedCells, type Grid } from './sheet-grid.ts';

export interface SheetRequest {
  /** By name, or by number from 1. Unstated, the first visible one that holds anything. */
  sheet: string | undefined;
  /** Where the CSV goes. */
  path: string;
  inflatedLimit: number;
  /** Reads hidden sheets, margins, merges and durations as the first release did. */
  isFirstRules: boolean;
  looksLikeNumber: (text: string) => boolean;
}

export interface SheetCopy {
  sheet: string;
  /** Those that hold anything. */
  sheets: string[];
  hidden: string[];
  facts: SheetFacts;
}

/** Blank rows above the table are kept so that line numbers match, but no more than these. */
const MOST_BLANK_ABOVE = 1000;
/** Past this many fields, a sheet must have a value in one of every hundred. */
const MOST_SPARSE_FIELDS = 2 ** 26;
const WRITE_LENGTH = 2 ** 20;

async function extentOfTop(workbook: Workbook, { part }: Sheet): Promise<Extent> {
  const extent = new Extent();
  for await (const rows of part ? new SheetReader(workbook, part).rows() : []) {
    for (const cells of rows) extent.add(cells);
    break;
  }
  return extent;
}

function chooseSheet({ archive, sheets }: Workbook, filled: Sheet[], request: SheetRequest) {
  const { sheet: wanted, isFirstRules } = request;
  if (wanted === undefined) {
    return filled.find(({ isHidden }) => isFirstRules || !isHidden) ?? filled[0];
  }
  const named = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  const sheet = named ?? sheets[Number(wanted) - 1];
  if (sheet?.part) return sheet;
  const cause = sheet ? `only a chart in its sheet "${sheet.name}"` : `no sheet "${wanted}"`;
  const names = sheets.map(({ name }) => name).join(', ');
  const message = `${archive.file.name} has ${cause}. Its sheets are: ${names}.`;
  throw new StagelightError('invalid-input', message);
}

/** One pass over a sheet. It writes only for as long as the cells fit the grid that it was given. */
class Pass {
  readonly extent = new Extent();
  readonly finder: FactFinder;
  private readonly fieldOf: number[] = [];
  private readonly merged: MergedCells;
  private fits = true;
  private row = 0;
  private line = 1;
  private pending = '';
  private written = 0;

  constructor(
    private readonly name: string,
    private readonly grid: Grid,
    merges: Merge[],
    private readonly request: SheetRequest,
  ) {
    grid.columns.forEach((column, field) => (this.fieldOf[column] = field));
    this.finder = new FactFinder(grid.columns.length, request.looksLikeNumber);
    const { facts } = this.finder;
    this.merged = new MergedCells(
      merges,
      (place) => (facts.merged = counting(facts.merged, place)),
    );
  }

  async run(reader: SheetReader): Promise<void> {
    const file = await open(this.request.path, 'w');
    try {
      for await (const rows of reader.rows()) {
        for (const cells of rows) {
          this.extent.add(cells);
          if (this.fits) this.addRow(this.merged.fill(cells));
          if (this.pending.length > WRITE_LENGTH) await this.flush(file);
        }
      }
      await this.flush(file);
    } finally {
      await file.close();
    }
  }

  private addRow(cells: SheetCell[]): void {
    const { row } = cells[0]!;
    const blank = Math.min(row - this.row - 1, this.row === 0 ? MOST_BLANK_ABOVE : Infinity);
    this.row = row;
    const line = this.line + blank;
    this.line = line + 1;
    let text = '\n'.repeat(blank);
    let at = 0;
    for (const cell of cells) {
      const field = this.fieldOf[cell.column];
      if (field === undefined) return void (this.fits = false);
      this.finder.add(cell, field, line);
      text += ','.repeat(field - at) + this.fieldText(cell);
      at = field;
    }
    this.pending += `${text}${','.repeat(this.grid.columns.length - 1 - at)}\n`;
  }

  private fieldText({ kind, text }: SheetCell): string {
    if (kind === 'number' || !/[",\r\n]/.test(text)) return text;
    this.line += text.split('\n').length - 1;
    return `"${text.replaceAll('"', '""')}"`;
  }

  private async flush(file: FileHandle): Promise<void> {
    const bytes = Buffer.from(this.pending);
    const { inflatedLimit } = this.request;
    this.pending = '';
    refuseSparse(this.name, this.extent, this.grid);
    if ((this.written += bytes.length) > inflatedLimit)
      throw inflatesTooFar(this.name, inflatedLimit);
    await file.writeFile(bytes);
  }
}

function refuseSparse(name: string, { rows, cells }: Extent, { columns, lastCell }: Grid): void {
  const fields = rows * columns.length;
  if (fields <= MOST_SPARSE_FIELDS || cells * 100 >= fields) return;
  throw new StagelightError(
    'limit-exceeded',
    `The cells of ${name} are scattered over ${columns.length} columns, as far as ${placeName(lastCell!)}, and nearly all between them are empty. Clear the cells that are no part of the table.`,
  );
}

async function writeSheet(workbook: Workbook, part: string, top: Extent, request: SheetRequest) {
  const { isFirstRules, path } = request;
  const strings = new SharedStrings(dirname(path));
  try {
    await strings.load(workbook);
    let grid = top.grid(isFirstRules);
    let merges: Merge[] = [];
    for (let isFinal = false; ; isFinal = true) {
      const reader = new SheetReader(workbook, part, strings);
      const pass = new Pass(workbook.archive.file.name, grid, merges, request);
      await pass.run(reader);
      const found = pass.extent.grid(isFirstRules);
      merges = isFirstRules ? [] : reader.merges;
      if (isFinal || (merges.length === 0 && found.columns.join() === grid.columns.join())) {
        const { facts, placeholders } = pass.finder;
        const zeroed = workbook.wantsCalculating ? placeholders : undefined;
        return { ...facts, zeroed, farCell: found.farCell && placeName(found.farCell) };
      }
      refuseSparse(workbook.archive.file.name, pass.extent, (grid = found));
    }
  } finally {
    strings.close();
  }
}

/** Undefined, with nothing written, if no sheet holds anything. */
export async function copySheet(
  archive: ZipArchive,
  request: SheetRequest,
): Promise<SheetCopy | undefined> {
  const workbook = await readWorkbook(archive, request.isFirstRules);
  const filled: Sheet[] = [];
  for (const sheet of workbook.sheets) {
    if ((await extentOfTop(workbook, sheet)).rows > 0) filled.push(sheet);
  }
  const chosen = chooseSheet(workbook, filled, request);
  if (!chosen) return undefined;
  await mkdir(dirname(request.path), { recursive: true });
  const top = await extentOfTop(workbook, chosen);
  const offered = workbook.sheets.filter((sheet) => sheet === chosen || filled.includes(sheet));
  return {
    sheet: chosen.name,
    sheets: offered.map(({ name }) => name),
    hidden: offered.filter(({ isHidden }) => isHidden).map(({ name }) => name),
    facts: await writeSheet(workbook, chosen.part!, top, request),
  };
}

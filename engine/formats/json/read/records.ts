// Reads the records of one split, a block at a time, and reports their shape.
import { isUtf8 } from 'node:buffer';
import { SLICE_ROWS, type Batch, type Column } from '../../../columns/batch.ts';
import { columnOf, columnValues } from '../../../columns/values.ts';
import type { ScalarType } from '../../../model/data-type.ts';
import { StagelightError } from '../../../model/errors.ts';
import { formatSize } from '../../../model/size.ts';
import { partsOf, type SqlField, type SqlType } from '../../../model/sql-type.ts';
import { sum } from '../../../model/statistics.ts';
import { misfitCause } from '../../csv/notices/wording.ts';
import { givenSpelling, givenType, markOf } from '../../csv/options.ts';
import type { Spelling } from '../../csv/reading.ts';
import { withFile, type TextFile } from '../../csv/scan/text-file.ts';
import { cellValue, parseCell } from '../../csv/values/cell.ts';
import type { Split } from '../../source.ts';
import { folderValue, repeated } from '../../typed/folder-columns.ts';
import { TooDeep } from '../../typed/nesting.ts';
import type { TableFile } from '../../typed/reading.ts';
import { Builder } from './builders.ts';
import { BLOCK_BYTES, lineAt, lineStart, type Cuts } from './outline.ts';
import { Byte, Malformed, MOST_PLACES, Parser, TooManyFields } from './parser.ts';
import { Place } from './places.ts';
import type { JsonFile, JsonReading } from './reading.ts';
import type { Shape } from './shape.ts';

export interface JsonSplit extends Split {
  table: Pick<JsonReading, 'shape' | 'schema' | 'options' | 'limits'>;
  file: TableFile;
  layout: JsonFile['layout'];
  /** Of lines, the two offsets between which they start. */
  cuts: Cuts;
  isFirst: boolean;
  isLast: boolean;
}

export interface BrokenRecord {
  offset: number;
  cause: string;
}

export interface JsonReport {
  shape: Shape;
  rows: number;
  /** The first, after which the split was read no further unless such lines are skipped. */
  broken?: BrokenRecord;
  brokenCount: number;
}

export interface RecordOutput {
  push?: (batch: Batch) => void;
  /** Takes each line that is skipped. */
  skip?: (line: Buffer, broken: BrokenRecord) => void;
}

const BATCH_BYTES = 2 ** 23;
const BATCH_CELLS = 2 ** 22;

export const skipsBroken = ({ table, layout }: JsonSplit) =>
  layout === 'lines' && table.options['bad-rows'] === 'skip';

const widthOf = (type: SqlType): number => 1 + sum(partsOf(type), widthOf);

/** A column of text in the type that the user chose for it. */
function retyped(
  column: Column,
  name: string,
  type: ScalarType,
  { file, table }: JsonSplit,
): Column {
  const spelling = {
    decimal: markOf(givenSpelling(table.options, 'decimal', name)) ?? '.',
    order: givenSpelling(table.options, 'dates', name) ?? 'ymd',
  } as Spelling;
  const values = columnValues(column).map((text) => {
    const value = typeof text === 'string' ? cellValue(parseCell(text), type, spelling) : null;
    if (value !== undefined) return value;
    const message = `${file.name} ${misfitCause(text as string, name, type)}. Leave its type as detected, and use try_cast in the query.`;
    throw new StagelightError('invalid-input', message);
  });
  return columnOf(type, values);
}

class RecordReader {
  private readonly root: Place;
  private readonly parser: Parser;
  private readonly blind = Place.blind();
  private readonly finishers: ((rows: number) => Column)[];
  private readonly batchRows: number;
  private readonly report: Omit<JsonReport, 'shape'> = { rows: 0, brokenCount: 0 };
  private rows = 0;
  private heldBytes = 0;

  constructor(
    private readonly split: JsonSplit,
    columns: number[],
    private readonly output: RecordOutput,
  ) {
    const { shape, schema } = split.table;
    const census = { places: 0 };
    this.root = new Place(census, shape, Infinity);
    this.parser = new Parser(census, split.layout === 'lines');
    const places = [...this.root.fields.values()];
    const wanted = output.push ? columns : [];
    this.finishers = wanted.map((i) => this.finisher(schema[i]!, places[i]));
    // The column cache joins columns that different scans read, so the cuts depend on no choice of them.
    const width = sum(schema, ({ type }) => widthOf(type));
    this.batchRows = Math.min(SLICE_ROWS * 2, Math.ceil(BATCH_CELLS / width));
  }

  read(opened: TextFile): JsonReport {
    for (const [from, to] of this.blocks(opened)) {
      const buffer = Buffer.allocUnsafe(to - from + 1);
      opened.readInto(buffer, 0, from, to - from);
      buffer[to - from] = 0;
      if (!this.readBlock(buffer, from)) break;
      if ((this.heldBytes += buffer.length) >= BATCH_BYTES) this.flush();
    }
    this.flush();
    return { ...this.report, shape: this.root.shape() };
  }

  private finisher(field: SqlField, place: Place | undefined): (rows: number) => Column {
    const { split } = this;
    const { name, type } = field;
    if (!place) return (rows) => repeated(type, folderValue(split.file, field), rows);
    const chosen = givenType(split.table.options, name);
    const builder = new Builder(chosen ? 'text' : type);
    place.attach(builder);
    if (!chosen || chosen === 'text') return (rows) => builder.finish(rows);
    return (rows) => retyped(builder.finish(rows), name, chosen, split);
  }

  private *blocks(opened: TextFile): Generator<[from: number, to: number]> {
    const { file, layout, cuts, isFirst, table } = this.split;
    const last = cuts.at(-1)!;
    let from = layout !== 'lines' || isFirst ? cuts[0]! : lineStart(opened, cuts[0]!, file.size);
    for (let i = 1; layout === 'lines' ? from < last : i < cuts.length; i++) {
      const to =
        layout === 'lines'
          ? lineStart(opened, Math.min(last, from + BLOCK_BYTES), file.size)
          : cuts[i]!;
      const most = table.limits.fieldBytes;
      if (to - from > most + BLOCK_BYTES) {
        const message = `${file.name} has a record longer than the limit of ${formatSize(most)}, near line ${lineAt(file, to - 1)}.`;
        throw new StagelightError('limit-exceeded', message);
      }
      yield [from, to];
      from = to;
    }
  }

  /** False if a broken record ends the read. */
  private readBlock(buffer: Buffer, base: number): boolean {
    const { parser, split } = this;
    const end = buffer.length - 1;
    const isValidText = isUtf8(buffer);
    const skips = skipsBroken(split);
    const isFinal = split.isLast && base + end === split.cuts.at(-1);
    parser.load(buffer);
    for (;;) {
      while (parser.peek() === Byte.LineFeed) parser.at++;
      const start = parser.at;
      if (start >= end) return true;
      try {
        // A line that is skipped must leave no trace in the columns or the shape.
        if (skips) {
          this.readRecord(this.blind, buffer, isValidText, isFinal);
          parser.at = start;
        }
        this.readRecord(this.root, buffer, isValidText, isFinal);
      } catch (error) {
        const broken = this.brokenBy(error, base + Math.min(parser.at, end - 1));
        this.report.broken ??= broken;
        this.report.brokenCount++;
        if (!skips) return false;
        parser.at = buffer.indexOf(Byte.LineFeed, start) + 1 || end;
        this.output.skip?.(buffer.subarray(start, parser.at), broken);
        continue;
      }
      this.report.rows++;
      if (++this.rows === this.batchRows) this.flush();
    }
  }

  /** With the comma or the end of the line that follows it. */
  private readRecord(root: Place, buffer: Buffer, isValidText: boolean, isFinal: boolean): void {
    const { parser } = this;
    const { layout } = this.split;
    const start = parser.at;
    parser.record(root, this.rows);
    if (!isValidText && !isUtf8(buffer.subarray(start, parser.at)))
      throw new Malformed('has bytes that are not UTF-8, which the setting encoding can name');
    const next = parser.peek();
    const end = buffer.length - 1;
    if (parser.at >= end || layout === 'values') return;
    if (layout === 'lines') {
      if (next !== Byte.LineFeed) throw parser.unexpected('the end of the line');
      return;
    }
    if (next !== Byte.Comma) throw parser.unexpected('a comma or ]');
    parser.at++;
    parser.peek();
    if (isFinal && parser.at >= end) throw new Malformed('has a comma after the last record');
  }

  private brokenBy(error: unknown, offset: number): BrokenRecord {
    if (error instanceof Malformed) return { offset, cause: error.message };
    if (!(error instanceof TooDeep || error instanceof TooManyFields)) throw error;
    const { file } = this.split;
    const cause =
      error instanceof TooDeep
        ? error.message
        : `has more than the limit of ${MOST_PLACES} different keys`;
    const message = `${file.name} ${cause}, in line ${lineAt(file, offset)}.`;
    throw new StagelightError('limit-exceeded', message);
  }

  private flush(): void {
    const length = this.rows;
    [this.rows, this.heldBytes] = [0, 0];
    if (length > 0)
      this.output.push?.({ length, columns: this.finishers.map((finish) => finish(length)) });
  }
}

export function readRecords(split: JsonSplit, columns: number[], output: RecordOutput = {}) {
  return withFile(split.file, (opened) => new RecordReader(split, columns, output).read(opened));
}

// Reads the records of one split, a block at a time, and reports their shape. The kernel takes records
// for as long as they fit the shape so far, and the parser takes the rest of that block.
import { isUtf8 } from 'node:buffer';
import { SLICE_ROWS, type Batch, type Column } from '../../../columns/batch.ts';
import { kept } from '../../../columns/lending.ts';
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
import { KernelColumn } from './kernel-column.ts';
import { KernelReader, MOST_KNOWN_PLACES } from './kernel-reader.ts';
import { Stop } from './kernel/shared.as.ts';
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
  /** If it is given, a batch may be lent. */
  allocate?: unknown;
  /** Leaves every record to the parser. */
  isPlain?: boolean;
  /** Takes each line that is skipped. */
  skip?: (line: Buffer, broken: BrokenRecord) => void;
}

const BATCH_BYTES = 2 ** 23;
const BATCH_CELLS = 2 ** 22;
/** Few records are shorter, so a small split needs no room for a whole batch. */
const SHORT_RECORD_BYTES = 16;

/** Gives a column, from the builders' columns. */
type Finisher = (rows: number, built: (builder: Builder) => Column) => Column;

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
  private readonly census = { places: 0 };
  private readonly builders: Builder[] = [];
  private readonly finishers: Finisher[];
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
    const { census } = this;
    this.root = new Place(census, shape, Infinity);
    this.parser = new Parser(census, split.layout === 'lines');
    const places = [...this.root.fields.values()];
    const wanted = output.push ? columns : [];
    this.finishers = wanted.map((i) => this.finisher(schema[i]!, places[i]));
    const width = sum(schema, ({ type }) => widthOf(type));
    this.batchRows = Math.min(SLICE_ROWS * 2, Math.ceil(BATCH_CELLS / width));
  }

  read(opened: TextFile): JsonReport {
    const { builders, split } = this;
    const rows = Math.min(this.batchRows, Math.ceil(split.bytes / SHORT_RECORD_BYTES) + 1);
    const mayUseKernel =
      !this.output.isPlain && builders.every((builder) => KernelColumn.takes(builder));
    const kernel = mayUseKernel ? new KernelReader(builders, split.layout, rows) : undefined;
    try {
      this.readBlocks(opened, kernel);
    } finally {
      kernel?.free();
    }
    return { ...this.report, shape: this.root.shape() };
  }

  private readBlocks(opened: TextFile, kernel: KernelReader | undefined): void {
    let hasLearnt = false;
    for (const [start, to] of this.blocks(opened)) {
      let from = start;
      if (kernel && this.census.places <= MOST_KNOWN_PLACES) {
        if (!hasLearnt) kernel.learn(this.root);
        from = this.takeKnown(kernel, opened, start, to);
        if ((hasLearnt = from === to)) continue;
      }
      const buffer = Buffer.allocUnsafe(to - from + 1);
      opened.readInto(buffer, 0, from, to - from);
      buffer[to - from] = 0;
      if (!this.readBlock(buffer, from)) break;
      if ((this.heldBytes += buffer.length) >= BATCH_BYTES) this.flush();
    }
    this.flush();
    if (kernel) this.flushKernel(kernel);
  }

  /** Gives where the first record that the kernel left starts, and then holds no rows in it. */
  private takeKnown(kernel: KernelReader, opened: TextFile, from: number, to: number): number {
    const size = to - from;
    const block = kernel.blockOf(size);
    opened.readInto(block, 0, from, size);
    const isFinal = this.split.isLast && to === this.split.cuts.at(-1);
    for (let start = 0, goesOn = isUtf8(block); goesOn;) {
      const { stop, at } = kernel.take(start, size, isFinal);
      // The parser's rows came first, but a few of the kernel's are not worth ending their batch for.
      if (this.rows > 0 && stop === Stop.Unexpected) {
        kernel.clear();
        return from;
      }
      if (this.rows > 0) this.flush();
      this.heldBytes += at - start;
      goesOn = stop === Stop.Full && kernel.rows > 0;
      if (stop !== Stop.EndOfBlock || this.heldBytes >= BATCH_BYTES) this.flushKernel(kernel);
      if (!goesOn) return from + at;
      opened.readInto(block, at, from + at, size - at);
      start = at;
    }
    if (kernel.rows > 0) this.flushKernel(kernel);
    return from;
  }

  private flushKernel(kernel: KernelReader): void {
    const length = kernel.rows;
    this.report.rows += length;
    this.heldBytes = 0;
    const { push, allocate } = this.output;
    if (push && length > 0) {
      const columns = this.finishers.map((finish) =>
        finish(length, (builder) => kernel.column(builder)),
      );
      push(allocate ? { length, columns } : kept({ length, columns }));
    }
    kernel.clear();
  }

  private finisher(field: SqlField, place: Place | undefined): Finisher {
    const { split } = this;
    const { name, type } = field;
    if (!place) return (rows) => repeated(type, folderValue(split.file, field), rows);
    const chosen = givenType(split.table.options, name);
    const builder = new Builder(chosen ? 'text' : type);
    place.attach(builder);
    this.builders.push(builder);
    if (!chosen || chosen === 'text') return (_, built) => built(builder);
    return (_, built) => retyped(built(builder), name, chosen, split);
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
    const built = (builder: Builder) => builder.finish(length);
    if (length > 0)
      this.output.push?.({
        length,
        columns: this.finishers.map((finish) => finish(length, built)),
      });
  }
}

export function readRecords(split: JsonSplit, columns: number[], output: RecordOutput = {}) {
  return withFile(split.file, (opened) => new RecordReader(split, columns, output).read(opened));
}

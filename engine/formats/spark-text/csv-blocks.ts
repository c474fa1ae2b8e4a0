// The fast path: a block whose records all have the table's width is cut and decoded by the kernels.
// It gives what csv-rows.ts would, and declines any block of which that is not certain.
import { isUtf8 } from 'node:buffer';
import type { Value } from '../../columns/batch.ts';
import { csvDialect } from '../../expressions/documents/csv.ts';
import { corruptField, isSet } from '../../expressions/documents/options.ts';
import { isFloating, structOf, type SqlType } from '../../model/sql-type.ts';
import { Order, Result } from '../csv/kernel/shared.as.ts';
import type { CsvWorkspace } from '../csv/kernel/workspace.ts';
import type { TextBlock } from '../csv/scan/block.ts';
import { CHUNK_BYTES, ChunkWriter } from '../csv/scan/chunk-writer.ts';
import { CR, LF } from '../csv/scan/record-scanner.ts';
import type { SplitOutput } from '../source.ts';
import { ColumnChunks } from './chunk-column.ts';
import { valueReader, type CsvSurvey } from './csv-rows.ts';
import { modeOf, type SparkText } from './table.ts';

const NO_PREFIX = [0, 0, 0] as const;
const isOneByte = (mark: string) => /^[\t -~]$/.test(mark);

export class CsvBlocks {
  private readonly dialect: ReturnType<typeof csvDialect>;
  private readonly isUsable: boolean;
  private readonly missing: Buffer;
  private readonly columns: Map<number, ColumnChunks>;
  private readonly chunks: ChunkWriter;
  private readonly readers = new Map<number, ReturnType<typeof valueReader>>();
  private block = { rows: 0, bytes: 0, quote: -1, hasReturns: false, hasEscapes: false };

  constructor(
    private readonly kernel: CsvWorkspace,
    private readonly table: SparkText,
    wanted: number[],
    { push, allocate = (bytes) => Buffer.allocUnsafeSlow(bytes) }: SplitOutput,
  ) {
    const { options, fields } = table;
    this.columns = new Map(
      wanted.map((i) => [i, new ColumnChunks(kernel, fields[i]!.type, allocate)]),
    );
    this.chunks = new ChunkWriter(
      wanted.map((i) => this.columns.get(i)!),
      CHUNK_BYTES.table,
      push,
    );
    const dialect = (this.dialect = csvDialect(options, 'read'));
    this.missing = Buffer.from(dialect.missing);
    this.isUsable =
      [dialect.separator, dialect.quote, dialect.escape].every(isOneByte) &&
      !(dialect.trimsStart || dialect.trimsEnd) &&
      corruptField(structOf(fields), options) < 0;
  }

  /** Finds the block's records, and gives the bytes that they take: none, if it declines. */
  cut(block: TextBlock): number {
    const { kernel, dialect, table } = this;
    const text = block.text();
    if (!this.isUsable || !isUtf8(text)) return 0;
    const hasQuotes = text.includes(dialect.quote);
    const doublesQuotes = dialect.escape === dialect.quote;
    const comment = table.options.get('comment');
    const width = table.fields.length;
    const isOdd =
      (hasQuotes && !doublesQuotes && text.includes(dialect.escape)) ||
      (hasQuotes && dialect.missing !== '' && text.includes(dialect.quote.repeat(2))) ||
      (comment && text.includes(comment)) ||
      (width === 1 && /(^|\n)[\0- ]*\n/.test(text.toString('latin1')));
    if (isOdd) return 0;
    const quote = hasQuotes ? dialect.quote.charCodeAt(0) : -1;
    const hasReturns = text.includes(CR);
    const rows = kernel.run.findRecords(
      block.start,
      block.end,
      kernel.separators,
      dialect.separator.charCodeAt(0),
      quote,
      LF,
      hasQuotes,
      hasReturns,
      width,
      0,
      ...NO_PREFIX,
    );
    const hasEscapes = kernel.result(Result.HasEscapes) !== 0;
    if (rows <= 0 || (hasEscapes && doublesQuotes && modeOf(table) !== 'PERMISSIVE')) return 0;
    const spansLines = kernel.result(Result.Lines) > rows;
    const hasStrays = hasEscapes && !doublesQuotes;
    if (spansLines && (hasReturns || hasStrays || !isSet(table.options, 'multiLine'))) return 0;
    const bytes = kernel.result(Result.Consumed) - block.start;
    this.block = { rows, bytes, quote, hasReturns, hasEscapes };
    return !hasStrays || table.fields.every((_, field) => this.cutSpans(field)) ? bytes : 0;
  }

  /** Adds the block that was cut to the chunk. Declines it if a value misfits, and the mode makes that matter. */
  read(bytesLeft: number): boolean {
    const { columns, chunks } = this;
    const fits = (column: number) =>
      this.table.fields[column]!.type === 'text' || this.decodeColumn(column, () => {}) === 0;
    if (modeOf(this.table) !== 'PERMISSIVE' && ![...columns.keys()].every(fits)) return false;
    chunks.reserve(this.block.rows, this.block.bytes, bytesLeft);
    for (const [column, chunk] of columns) {
      if (this.table.fields[column]!.type === 'text') this.cutSpans(column);
      else this.decodeColumn(column, (value) => chunk.addValue(value));
      if (chunk.isFlat) chunk.addBlock(this.block.rows);
    }
    return true;
  }

  flush(): void {
    this.chunks.flush();
  }

  /** Only the values that do not plainly fit a column's type so far are looked at. */
  survey(survey: CsvSurvey): void {
    const { types } = survey;
    const { rows } = this.block;
    const add = (column: number, row: number) => {
      const text = this.textOf(row);
      if (text !== this.table.fields[column]!.name) survey.addValue(column, text);
    };
    const isText = (column: number) => types[column] === 'text';
    for (const column of types.keys()) {
      if (isText(column)) continue;
      this.cutSpans(column);
      for (let row = 0; row < rows && types[column] === 'void'; row++) add(column, row);
      if (types[column] === 'void') continue;
      for (const row of this.decode(types[column]!) ?? this.allRows()) {
        if (isText(column)) break;
        add(column, row);
      }
    }
  }

  /** False if a stray quote would end one of the fields elsewhere. */
  private cutSpans(field: number): boolean {
    const { run, separators, spans, words, bytes } = this.kernel;
    const { rows, quote, hasReturns, hasEscapes } = this.block;
    const width = this.table.fields.length;
    const endsInReturn = hasReturns && field === width - 1;
    if (run.cutSpans(separators, rows, width, field, quote, endsInReturn, spans) && hasEscapes) {
      const { escape, separator } = this.dialect;
      if (escape === this.dialect.quote) run.unescapeSpans(spans, rows, quote);
      else if (!run.keepStrayQuotes(spans, rows, quote, separator.charCodeAt(0))) return false;
    }
    const { missing } = this;
    for (let slot = spans / 4; missing.length > 0 && slot < spans / 4 + rows * 2; slot += 2) {
      const [start, end] = [words[slot]!, words[slot + 1]!];
      if (end - start !== missing.length || bytes[start] !== missing[0]) continue;
      if (missing.compare(bytes, start, end) === 0) words[slot + 1] = start;
    }
    return true;
  }

  private textOf(row: number): string {
    const { bytes, words, spans } = this.kernel;
    return bytes.toString('utf8', words[spans / 4 + row * 2], words[spans / 4 + row * 2 + 1]);
  }

  /** Decodes the spans into the workspace, and gives the rows that are left; nothing, if all are. */
  private decode(type: SqlType): Uint32Array | undefined {
    const { kernel } = this;
    const { run, spans } = kernel;
    const { rows } = this.block;
    kernel.clearOutputs(rows);
    if (type === 'int32' || type === 'integer' || type === 'number')
      run.decodeStrictNumbers(spans, rows, type !== 'number');
    else if (type === 'boolean') run.decodeBooleans(spans, rows);
    else if (type !== 'date' && type !== 'timestamp') return undefined;
    else if (this.table.options.has(`${type}format`) || !run.areIsoTimes(spans, rows))
      return undefined;
    else run.decodeDates(spans, rows, type === 'timestamp', Order.Ymd);
    // The kernels take words such as NA for missing, which Spark does not.
    if (kernel.result(Result.MissingWords) > 0) return undefined;
    if (type === 'int32' && !run.areInts(kernel.values, rows)) return undefined;
    const first = kernel.rejected / 4;
    return kernel.words.slice(first, first + kernel.result(Result.Rejected));
  }

  /** Into the workspace, or if the column is not flat, to `add`. Gives the number of misfits. */
  private decodeColumn(column: number, add: (value: Value) => void): number {
    const { kernel, table } = this;
    const { type } = table.fields[column]!;
    if (!this.readers.has(column)) this.readers.set(column, valueReader(type, table.options));
    const reader = this.readers.get(column)!;
    const { isFlat } = this.columns.get(column)!;
    this.cutSpans(column);
    const left = this.decode(type);
    if (!left) kernel.clearOutputs(this.block.rows);
    let misfits = 0;
    for (const row of left ?? this.allRows()) {
      const text = this.textOf(row);
      const value = text === '' ? null : reader(text);
      misfits += +(value === undefined);
      if (!isFlat) add(value ?? null);
      else if (value === null || value === undefined) kernel.markMissing(row);
      else if (isFloating(type)) kernel.doubles[kernel.values / 8 + row] = value as number;
      else kernel.bytes.writeBigInt64LE(BigInt(value as number), kernel.values + row * 8);
    }
    return misfits;
  }

  private allRows(): Iterable<number> {
    return new Array<never>(this.block.rows).keys();
  }
}

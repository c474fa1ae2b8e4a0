import { isAscii, isUtf8 } from 'node:buffer';
import type { Batch } from '../../../columns/batch.ts';
import { withScratch, type Arena } from '../../../kernels/arena.ts';
import type { ScanRequest, SplitOutput } from '../../source.ts';
import { decodeText, encodeText, foreignLines } from '../code-pages.ts';
import { BLOCK_BYTES, Result } from '../kernel/shared.as.ts';
import { CsvWorkspace } from '../kernel/workspace.ts';
import type { Partition, PartitionReport, Reading, RowFault, Source } from '../reading.ts';
import { constantOf } from '../table.ts';
import { withClocks } from '../values/clocks.ts';
import { clockOf } from '../values/typing.ts';
import { examinedColumns } from '../values/witnesses.ts';
import { BlockCheck } from './block-check.ts';
import { TextBlock, USUAL_SIZE } from './block.ts';
import { CHUNK_BYTES, ChunkWriter } from './chunk-writer.ts';
import { ColumnReader } from './column-reader.ts';
import { guessFirstRecord } from './first-record.ts';
import { byteOf, CR, LF, RecordScanner } from './record-scanner.ts';
import { isLeftOut, longestRecord, RowRules } from './row-rules.ts';
import { withFile, type TextFile } from './text-file.ts';

type Emit = (chunk: Batch) => void;
type Hints = Pick<SplitOutput, 'allocate' | 'isCached' | 'lendsText'> &
  Pick<ScanRequest, 'glimpsed'>;

const SMALL_SIZE = 2 ** 14;
const LONGEST_QUOTED_LINE = 300;
const ENOUGH_FOREIGN_TEXT = 2048;

/** Reads one partition a block at a time: by the kernels if regular, else a record at a time. */
class PartitionReader {
  readonly report: PartitionReport = {
    rows: 0,
    clean: true,
    lines: 0,
    faults: {},
    backslashes: 0,
    extent: 0,
    multibyte: false,
    columns: [],
  };

  private readonly kernel: CsvWorkspace;
  private readonly reading: Reading;
  private readonly source: Source;
  private readonly block: TextBlock;
  private readonly record: RecordScanner;
  private readonly rules: RowRules;
  private readonly check: BlockCheck;
  private readonly readers: ColumnReader[];
  /** They try a block's values against the given types, where rows that misfit are left out. */
  private readonly probes: ColumnReader[];
  private readonly chunks: ChunkWriter;
  /** For a column that the file lacks, the span of the text that its folders give it. */
  private readonly constants = new Map<ColumnReader, [start: number, end: number]>();
  private position = 0;
  private to = 0;

  constructor(
    reading: Reading,
    source: Source,
    file: TextFile,
    columns: number[],
    emit: Emit | undefined,
    {
      allocate = (bytes) => Buffer.allocUnsafeSlow(bytes),
      isCached,
      lendsText,
      glimpsed = [],
    }: Hints,
    arena: Arena,
  ) {
    const kernel = (this.kernel = new CsvWorkspace(arena));
    this.reading = reading;
    this.source = source;
    this.block = new TextBlock(kernel, file, source);
    this.record = new RecordScanner(source.dialect);
    this.rules = new RowRules(reading, source);
    const lineAt = (at: number) => this.lineAt(at);
    const context = { kernel, reading, source, allocate, lineAt, lendsText };
    this.check = new BlockCheck(kernel, source, this.rules);
    this.probes = this.rules.types.map(({ column }) => new ColumnReader(context, column, false));
    const wanted = emit ? columns : [];
    const isWanted = new Set(wanted);
    const readers = new Map(
      examinedColumns(reading, columns).map((column) => [
        column,
        new ColumnReader(context, column, isWanted.has(column)),
      ]),
    );
    this.readers = [...readers.values()];
    this.report.columns = this.readers.map((reader) => reader.report);
    for (const [column, reader] of readers) {
      if (reader.field >= 0) continue;
      const bytes = encodeText(constantOf(reading, source, column) ?? '', source.decoding);
      const start = kernel.allocate(bytes.length);
      kernel.bytes.set(bytes, start);
      this.constants.set(reader, [start, start + bytes.length]);
    }
    for (const i of emit ? glimpsed : []) readers.get(columns[i]!)!.spareHashing();
    const clocks = wanted.map((column) => clockOf(reading, column));
    this.chunks = new ChunkWriter(
      wanted.map((column) => readers.get(column)!),
      reading.options.format === 'lines'
        ? CHUNK_BYTES.lines
        : isCached
          ? CHUNK_BYTES.cached
          : CHUNK_BYTES.table,
      (chunk) => this.isClean() && emit?.(withClocks(chunk, clocks)),
    );
  }

  read(start: number, to: number): void {
    const { block, report } = this;
    this.to = to;
    let size = USUAL_SIZE;
    for (this.position = start; this.position < to && !report.firstBroken?.fatal;) {
      block.load(this.position, to, size);
      this.checkEncoding();
      const consumed = this.readRegular();
      this.position += consumed;
      // One odd row sends only a small block down the scalar path.
      if (consumed === 0 && size === SMALL_SIZE) {
        this.position += this.readRecords(block.isLast) || this.readLong();
      }
      size = consumed ? Math.min(size * 2, USUAL_SIZE) : SMALL_SIZE;
    }
    this.chunks.flush();
    report.clean = this.isClean();
    if (start < to) report.span = { start, end: Math.min(this.position, this.source.end) };
  }

  private isClean(): boolean {
    const { firstBroken, foreignText } = this.report;
    if (firstBroken) return false;
    const hasMisfit = this.readers.some((reader) => reader.wanted && reader.report.misfit);
    return foreignText === undefined && !hasMisfit;
  }

  private checkEncoding(): void {
    const { report } = this;
    const text = this.block.text();
    if (this.source.decoding !== 'utf-8' || (!report.multibyte && isAscii(text))) return;
    if (isUtf8(text)) report.multibyte = true;
    else if ((report.foreignText ??= '').length < ENOUGH_FOREIGN_TEXT) {
      report.foreignText += foreignLines(text, ENOUGH_FOREIGN_TEXT);
    }
  }

  /** The fast path. Returns the bytes that it read, or 0 if the block is not regular. */
  private readRegular(): number {
    const { kernel, block, source, report } = this;
    const { dialect, width } = source;
    const text = block.text();
    const newline = byteOf(dialect.newline);
    const hasOtherEnds = text.includes(newline === LF ? CR : LF);
    const isBeyondKernel =
      text.length > this.reading.fieldBytes ||
      (dialect.trim && dialect.delimiter === ' ') ||
      (hasOtherEnds && newline === CR) ||
      (dialect.escape !== '' && text.includes(byteOf(dialect.escape)));
    if (isBeyondKernel) return 0;

    const hasQuotes = dialect.quote !== '' && text.includes(byteOf(dialect.quote));
    const quote = hasQuotes ? byteOf(dialect.quote) : -1;
    const { run, separators, spans } = kernel;
    const rows = run.findRecords(
      block.start,
      block.end,
      separators,
      byteOf(dialect.delimiter || dialect.newline),
      quote,
      newline,
      hasQuotes,
      hasOtherEnds,
      width,
      width - source.names.length,
      ...this.check.prefix,
    );
    // Among padded fields, what looks like an inch mark may be an opening quote after spaces.
    if (rows <= 0 || (dialect.trim && kernel.result(Result.HasInchMarks))) return 0;
    const consumed = kernel.result(Result.Consumed) - block.start;
    const lines = kernel.result(Result.Lines);
    const hasEscapes = kernel.result(Result.HasEscapes) !== 0;

    const cut = (field: number) => {
      const endsInReturn = hasOtherEnds && field === width - 1;
      const anyQuoted = run.cutSpans(separators, rows, width, field, quote, endsInReturn, spans);
      if (dialect.trim) run.trimSpans(spans, rows, quote);
      return anyQuoted;
    };
    const findsMisfit = (probe: ColumnReader) => {
      probe.report.misfit = undefined;
      cut(probe.field);
      probe.read(spans, rows);
      return probe.report.misfit !== undefined;
    };
    if (this.check.hasOddRow(text, rows) || this.probes.some(findsMisfit)) return 0;
    for (const start of lines > rows ? this.check.foldedRows(rows) : []) {
      (report.faults.folded ??= { count: 0, line: this.lineAt(start) }).count++;
    }

    this.chunks.reserve(rows, consumed, this.to - this.position);
    for (const reader of this.readers) {
      const { field } = reader;
      if (field < 0) this.fillConstant(reader, spans, rows);
      else if (cut(field) && hasEscapes) run.unescapeSpans(spans, rows, quote);
      reader.read(spans, rows);
    }
    report.rows += rows;
    report.lines += lines;
    return consumed;
  }

  /** The scalar path. It leaves the same spans, each column's after the last, for the decoders. */
  private readRecords(isLast: boolean): number {
    const { kernel, block, record, report, readers } = this;
    const { bytes, words } = kernel;
    const capacity = Math.floor(BLOCK_BYTES / Math.max(1, readers.length));
    const stop = Math.min(block.end, block.start + this.to - this.position);
    let at = block.start;
    let rows = 0;
    let lines = 0;
    for (; at < stop && rows < capacity && record.scan(bytes, at, block.end, isLast);) {
      const fault = this.rules.faultOf(record, bytes, at);
      if (fault) this.addFault(fault, report.lines + lines, at);
      lines += record.lines;
      at = record.next;
      if (isLeftOut(fault)) continue;
      if (record.count > this.source.names.length) {
        report.extent = Math.max(report.extent, record.extent());
      }
      for (let i = 0, slot = kernel.spans / 4 + rows * 2; i < readers.length; i++) {
        this.storeSpan(readers[i]!.field, words, slot + i * capacity * 2);
      }
      rows++;
    }
    if (rows > 0) {
      this.chunks.reserve(rows, at - block.start, this.to - this.position);
      readers.forEach((reader, i) => {
        const spans = kernel.spans + i * capacity * 8;
        if (reader.field < 0) this.fillConstant(reader, spans, rows);
        reader.read(spans, rows);
      });
    }
    report.rows += rows;
    report.lines += lines;
    return at - block.start;
  }

  private storeSpan(field: number, words: Uint32Array, slot: number): void {
    const { record } = this;
    const isPresent = field >= 0 && field < record.count;
    const start = isPresent ? record.starts[field]! : this.block.start;
    let end = isPresent ? record.ends[field]! : start;
    if (isPresent && record.escaped[field]) {
      const { bytes } = this.kernel;
      end = record.unescape(bytes, start, end, record.isQuoted(bytes, field));
    }
    words[slot] = start;
    words[slot + 1] = end;
  }

  private fillConstant(reader: ColumnReader, spans: number, rows: number): void {
    const [start, end] = this.constants.get(reader)!;
    const words = this.kernel.words.subarray(spans / 4, spans / 4 + rows * 2).fill(start);
    if (end > start) for (let i = 1; i < words.length; i += 2) words[i] = end;
  }

  /** Reads ever more text, until the record at the current position ends in it. */
  private readLong(): number {
    const longest = longestRecord(this.reading);
    for (let size = SMALL_SIZE * 4; ; size = Math.min(size * 4, longest)) {
      this.block.loadSize(this.position, size);
      const { start, end, isLast } = this.block;
      const isFinal = isLast || size >= longest;
      if (end > start && this.record.scan(this.kernel.bytes, start, end, isFinal)) {
        this.block.end = this.record.next;
        this.checkEncoding();
        return this.readRecords(true);
      }
      if (isFinal) break;
    }
    this.record.next = this.block.start + LONGEST_QUOTED_LINE;
    this.addFault(this.rules.tooLong(), this.report.lines, this.block.start);
    return 0;
  }

  private addFault(fault: RowFault, line: number, start: number): void {
    const { report, rules, source } = this;
    (report.faults[fault] ??= { count: 0, line }).count++;
    if (fault !== 'broken' && fault !== 'strayQuote') return;
    const raw = this.kernel.bytes.subarray(start, this.record.next);
    const { quote, delimiter } = source.dialect;
    if ([quote, delimiter].some((mark) => mark && raw.includes(`\\${mark}`))) report.backslashes++;
    const isFirst = !report.firstBroken || (rules.isFatal && !report.firstBroken.fatal);
    if (fault !== 'broken' || rules.isExcused || !isFirst) return;
    const text = decodeText(raw.subarray(0, LONGEST_QUOTED_LINE), source.decoding).trimEnd();
    report.firstBroken = { line, cause: rules.cause, text, fatal: rules.isFatal };
  }

  private lineAt(address: number): number {
    const newline = byteOf(this.source.dialect.newline);
    const before = this.kernel.bytes.subarray(this.block.start, address);
    return before.reduce((line, byte) => line + +(byte === newline), this.report.lines);
  }
}

/**
 * Reports what a partition holds in the given columns, and emits them in chunks if asked to.
 * Once a chunk is emitted, the reader is done with all that `allocate` has given.
 */
export function readPartition(
  reading: Reading,
  { source: index, from, to, exact }: Partition,
  columns: number[],
  emit?: Emit,
  hints: Hints = {},
): PartitionReport {
  const source = reading.sources[index]!;
  return withFile(source, (file) =>
    withScratch((arena) => {
      const reader = new PartitionReader(reading, source, file, columns, emit, hints, arena);
      reader.read(exact ? from : guessFirstRecord(file, source, from, to), to);
      return reader.report;
    }),
  );
}

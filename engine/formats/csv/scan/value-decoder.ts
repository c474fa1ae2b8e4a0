import type { Integer } from '../../../columns/batch.ts';
import type { ScalarType } from '../../../model/data-type.ts';
import { decodeText } from '../code-pages.ts';
import { Order, Result, Trait } from '../kernel/shared.as.ts';
import type { CsvWorkspace } from '../kernel/workspace.ts';
import type { ColumnReport, Spelling } from '../reading.ts';
import { cellValue, parseCell, type ParsedCell } from '../values/cell.ts';
import { addCell, isMostlyText, isUndecided } from '../values/evidence.ts';
import { provedDecimal, provedOrder } from '../values/typing.ts';

const ORDERS = { dmy: Order.Dmy, mdy: Order.Mdy, ymd: Order.Ymd };
const MOST_REMEMBERED = 2 ** 14;
const HEAD_ROWS = 8;
const SPAN_BYTES = 8;

export interface DecoderSettings {
  /** Undefined where only the evidence is wanted, not the values. */
  type: ScalarType | undefined;
  /** The user chose the type, so that no evidence can change it. */
  isGiven: boolean;
  spelling: Spelling;
  decoding: string;
  anyStrayIsMissing: boolean;
  /** The number of the line that an address in the current block lies on. */
  lineAt(address: number): number;
}

/**
 * Decodes one column's numbers, dates or booleans into the workspace's outputs (numbers as doubles, all else as longs), and gathers evidence
 * of its type. The kernel takes the common spellings; the rest are parsed here, one at a time.
 */
export class ValueDecoder {
  private readonly kernel: CsvWorkspace;
  private readonly settings: DecoderSettings;
  private readonly report: ColumnReport;
  private readonly parsed = new Map<string, ParsedCell>();

  constructor(kernel: CsvWorkspace, settings: DecoderSettings, report: ColumnReport) {
    this.kernel = kernel;
    this.settings = settings;
    this.report = report;
  }

  /** The values' type, until one has been met that does not fit it. */
  private get type(): ScalarType | undefined {
    return this.report.misfit ? undefined : this.settings.type;
  }

  private get isFinished(): boolean {
    return !this.type && (this.settings.isGiven || !isUndecided(this.report.traits));
  }

  decode(spans: number, rows: number): void {
    // The first values of a column without a type show which kernel takes the others.
    const { values, strays } = this.report;
    const head = !this.type && values + strays === 0 && rows > HEAD_ROWS ? HEAD_ROWS : 0;
    if (head > 0) this.decodeRows(spans, head);
    this.decodeRows(spans + head * SPAN_BYTES, rows - head);
  }

  private decodeRows(spans: number, rows: number): void {
    if (this.isFinished) return;
    const { kernel, report } = this;
    kernel.clearOutputs(rows);
    this.runKernel(spans, rows);
    const rejected = kernel.result(Result.Rejected);
    report.traits |= kernel.result(Result.Traits);
    report.missingWords += kernel.result(Result.MissingWords);
    report.values += rows - rejected - kernel.result(Result.Missing);
    for (let i = 0; i < rejected && !this.isFinished; i++) {
      this.decodeOne(spans, kernel.words[kernel.rejected / 4 + i]!);
    }
  }

  private runKernel(spans: number, rows: number): void {
    const { run } = this.kernel;
    const { traits } = this.report;
    const type = this.type ?? likeliestType(traits);
    const { decimal, order } = this.type ? this.settings.spelling : this.likeliestSpelling();
    if (type === 'boolean') return run.decodeBooleans(spans, rows);
    if (type === 'date' || type === 'timestamp') {
      return run.decodeDates(spans, rows, type === 'timestamp', ORDERS[order]);
    }
    const mark = decimal.charCodeAt(0);

    const fraction = decimal === '.' ? Trait.FractionIfPoint : Trait.FractionIfComma;
    const isMarkProved = provedDecimal(traits) === decimal && !!(traits & fraction);
    run.decodeNumbers(spans, rows, type === 'integer', mark, isMarkProved, this.sign());
  }

  private likeliestSpelling(): Spelling {
    const { decimal, order } = this.settings.spelling;
    const { traits } = this.report;
    return { decimal: provedDecimal(traits) ?? decimal, order: provedOrder(traits) ?? order };
  }

  /** The bytes of the currency sign seen so far, if it is one character. */
  private sign(): number {
    const [currency = ''] = this.report.currencies;
    const isKnown = currency === '$' || (currency.length === 1 && /\p{Sc}/u.test(currency));
    if (!isKnown || (currency !== '$' && this.settings.decoding !== 'utf-8')) return 0;
    const bytes = Buffer.from(currency);
    return bytes.readUIntLE(0, bytes.length);
  }

  private parse(start: number, end: number): ParsedCell {
    const { bytes } = this.kernel;
    const key = bytes.toString('latin1', start, end);
    let cell = this.parsed.get(key);
    if (!cell) {
      const isAscii = !/[\x80-\xff]/.test(key);
      cell = parseCell(
        isAscii ? key : decodeText(bytes.subarray(start, end), this.settings.decoding),
      );
      if (this.parsed.size < MOST_REMEMBERED) this.parsed.set(key, cell);
    }
    return cell;
  }

  private decodeOne(spans: number, row: number): void {
    const { kernel, report, settings, type } = this;
    const start = kernel.words[spans / 4 + row * 2]!;
    const cell = this.parse(start, kernel.words[spans / 4 + row * 2 + 1]!);
    const value = type && cellValue(cell, type, settings.spelling);
    const isStray = settings.isGiven ? value === undefined : cell.kind === 'stray';
    if (isStray && settings.anyStrayIsMissing) {
      report.missingWords++;
      return kernel.markMissing(row);
    }
    addCell(report, cell);
    report.traits |= cell.traits;
    if (isMostlyText(report, report.traits)) report.traits |= Trait.Text;
    if (!type) return;

    if (value === undefined) report.misfit = { line: settings.lineAt(start), value: cell.text };
    else if (value === null) kernel.markMissing(row);
    else if (type === 'number') kernel.doubles[kernel.values / 8 + row] = value as number;
    else kernel.bytes.writeBigInt64LE(BigInt(value as Integer | boolean), kernel.values + row * 8);
  }
}

/** The decoder that will hand back the fewest of a column's values. */
function likeliestType(traits: number): ScalarType {
  if (traits & Trait.Date) return 'timestamp';
  if (traits & Trait.Boolean) return 'boolean';
  return 'number';
}

import { WasmKernel } from '../../../wasm-kernel.ts';
import { BLOCK_BYTES, Result } from './shared.as.ts';

type Flag = number | boolean;

/** What csv.kernel.as.ts exports. Positions are addresses in its memory. */
interface KernelExports {
  resultsAddress(): number;
  setOutputs(values: number, nulls: number, rejected: number): void;
  findRecords(
    start: number,
    end: number,
    separators: number,
    delimiter: number,
    quote: number,
    newline: number,
    hasQuotes: Flag,
    hasReturns: Flag,
    width: number,
    spare: number,
  ): number;
  rowStartingWith(
    separators: number,
    row: number,
    rows: number,
    width: number,
    low: number,
    high: number,
    length: number,
    orHash: Flag,
  ): number;
  rowWithRowInside(
    separators: number,
    row: number,
    rows: number,
    width: number,
    delimiter: number,
    newline: number,
  ): number;
  cutSpans(
    separators: number,
    rows: number,
    width: number,
    field: number,
    quote: number,
    endsInReturn: Flag,
    spans: number,
  ): number;
  trimSpans(spans: number, rows: number, quote: number): void;
  unescapeSpans(spans: number, rows: number, quote: number): void;
  decodeBooleans(spans: number, rows: number): void;
  decodeDates(spans: number, rows: number, hasTime: Flag, order: number): void;
  decodeLongs(spans: number, rows: number, mark: number, currency: number): void;
  decodeNumbers(
    spans: number,
    rows: number,
    isInteger: Flag,
    mark: number,
    isMarkProved: Flag,
    currency: number,
  ): void;
  lookUpText(spans: number, rows: number, dictionary: number, byKey: Flag): number;
  internText(spans: number, miss: number, misses: number, dictionary: number): number;
  appendText(
    spans: number,
    row: number,
    rows: number,
    dictionary: number,
    isEmptyMissing: Flag,
  ): number;
  rehash(dictionary: number): void;
}

/** One thread's instance of the kernels, and the layout of its memory. */
export class Kernel extends WasmKernel<KernelExports> {
  /** Room for one block: at worst every byte ends a row. */
  readonly separators: number;
  readonly spans: number;
  readonly values: number;
  readonly nulls: number;
  readonly rejected: number;

  private readonly results: number;
  private nullRows = 0;

  constructor() {
    super('csv');
    this.results = this.run.resultsAddress() / 4;
    this.separators = this.allocate(BLOCK_BYTES * 4);
    this.spans = this.allocate(BLOCK_BYTES * 8);
    this.values = this.allocate(BLOCK_BYTES * 8);
    this.nulls = this.allocate(BLOCK_BYTES);
    this.rejected = this.allocate(BLOCK_BYTES * 4);
    this.run.setOutputs(this.values, this.nulls, this.rejected);
    this.keepAllocated();
  }

  result(slot: Result): number {
    return this.words[this.results + slot]!;
  }

  /** Readies the outputs for a decoder. */
  clearOutputs(rows: number): void {
    if (this.result(Result.Missing) > 0) this.bytes.fill(0, this.nulls, this.nulls + this.nullRows);
    this.nullRows = rows;
    for (let slot = Result.Traits; slot <= Result.Rejected; slot++)
      this.words[this.results + slot] = 0;
  }

  markMissing(row: number): void {
    this.bytes[this.nulls + row] = 1;
    this.words[this.results + Result.Missing]!++;
  }
}

let instance: Kernel | undefined;

export function threadKernel(): Kernel {
  return (instance ??= new Kernel());
}

// Generated from csv.kernel.as.ts, where the functions are described.
import { kernelModule, type Address } from '../../../../kernels/module.ts';

export interface CsvKernels {
  decodeBooleans: (spans: Address, rows: number) => void;
  decodeDates: (spans: Address, rows: number, hasTime: boolean | 0 | 1, order: number) => void;
  rowStartingWith: (separators: Address, row: number, rows: number, width: number, low: number, high: number, length: number, orHash: boolean | 0 | 1) => number;
  rowWithRowInside: (separators: Address, row: number, rows: number, width: number, delimiter: number, newline: number) => number;
  decodeNumbers: (spans: Address, rows: number, isInteger: boolean | 0 | 1, mark: number, isMarkProved: boolean | 0 | 1, currency: number) => void;
  findRecords: (start: Address, end: Address, separators: Address, delimiter: number, quote: number, newline: number, hasQuotes: boolean | 0 | 1, hasReturns: boolean | 0 | 1, width: number, spare: number, prefixLow: number, prefixHigh: number, prefixBytes: number) => number;
  mayHaveOddStart: () => 0 | 1;
  areInts: (longs: Address, rows: number) => 0 | 1;
  areIsoTimes: (spans: Address, rows: number) => 0 | 1;
  decodeStrictNumbers: (spans: Address, rows: number, isInteger: boolean | 0 | 1) => void;
  cutSpans: (separators: Address, rows: number, width: number, field: number, quote: number, endsInReturn: boolean | 0 | 1, spans: Address) => 0 | 1;
  hasPaddedEntry: (text: Uint8Array, offsets: Int32Array, entries: number) => 0 | 1;
  keepStrayQuotes: (spans: Address, rows: number, quote: number, separator: number) => 0 | 1;
  trimSpans: (spans: Address, rows: number, quote: number) => void;
  unescapeSpans: (spans: Address, rows: number, quote: number) => void;
  resultsAddress: () => number;
  setOutputs: (valuesAt: Address, nullsAt: Address, rejectedAt: Address) => void;
}

export const csvKernels = kernelModule<CsvKernels>('csv', ['rowStartingWith', 'rowWithRowInside', 'resultsAddress']);

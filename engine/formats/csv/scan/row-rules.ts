import { formatSize } from '../../../model/size.ts';
import type { Reading, RowFault, Source } from '../reading.ts';
import type { RecordScanner } from './record-scanner.ts';

/** Decides what a scanned record is: a row, perhaps with a fault, or something to leave out. */
export class RowRules {
  /** Why the last broken record is broken. */
  cause = '';
  /** Whether it went past a limit. */
  isFatal = false;

  private readonly source: Source;
  private readonly fieldBytes: number;
  private readonly keepsEmpty: boolean;

  constructor({ options, fieldBytes }: Reading, source: Source) {
    this.source = source;
    this.fieldBytes = fieldBytes;
    this.keepsEmpty = options['empty-rows'] === 'keep' || source.width === 1;
  }

  /** Broken and empty records are left out; the other faults are only reported. */
  faultOf(record: RecordScanner, bytes: Uint8Array): RowFault | undefined {
    const { names, width, headerWidth, hasHeader } = this.source;
    if (record.isUnclosed) return this.unclosed();
    if (record.next - record.starts[0]! > this.fieldBytes && this.hasLongField(record)) {
      return this.tooLong();
    }
    if (record.isEmpty(bytes)) return this.keepsEmpty ? undefined : 'empty';
    if (record.count > headerWidth && record.extent() > headerWidth) {
      const model = hasHeader ? 'the header has' : 'other rows have';
      return this.broken(`has too many fields: ${record.count}, where ${model} ${headerWidth}`);
    }
    if (record.count < names.length) return 'short';
    if (record.count > Math.max(width, headerWidth)) return 'spare';
    return record.hasStrayQuote ? 'strayQuote' : undefined;
  }

  tooLong(): RowFault {
    const limit = formatSize(this.fieldBytes);
    const fault = this.broken(`has a field longer than the limit of ${limit}`);
    this.isFatal = true;
    return fault;
  }

  private unclosed(): RowFault {
    const limit = `, or not within the field limit of ${formatSize(this.fieldBytes)}`;
    const couldBeLong = this.source.size > this.fieldBytes;
    return this.broken(`opens a quote that is never closed${couldBeLong ? limit : ''}`);
  }

  private hasLongField({ count, starts, ends }: RecordScanner): boolean {
    return starts.some((start, i) => i < count && ends[i]! - start > this.fieldBytes);
  }

  private broken(cause: string): RowFault {
    this.cause = cause;
    this.isFatal = false;
    return 'broken';
  }
}

/** How much text is searched for the end of one record. */
export function longestRecord({ fieldBytes }: Reading): number {
  return Math.min(fieldBytes + 2 ** 20, 2 ** 29);
}

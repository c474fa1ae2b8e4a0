import { isFirstRules } from '../../../model/read-options.ts';
import { formatSize } from '../../../model/size.ts';
import { decodeText } from '../code-pages.ts';
import { misfitCause } from '../notices/wording.ts';
import type { Reading, RowFault, Source } from '../reading.ts';
import { UNMATCHED } from '../recast-lines.ts';
import { isFolded } from './folded-rows.ts';
import { isLineEnd, type RecordScanner } from './record-scanner.ts';
import { typeRules, wordRules, type GivenTypeRule, type WordRule } from './value-rules.ts';

const HASH = 35;
const SLASH = 47;
const SPACE = 32;
const UNMATCHED_BYTE = UNMATCHED.charCodeAt(0);

/** The other faults are only reported. */
export function isLeftOut(fault: RowFault | undefined): boolean {
  return (
    fault === 'broken' ||
    fault === 'empty' ||
    fault === 'comment' ||
    fault === 'header' ||
    fault === 'unwanted'
  );
}

/** Decides what a scanned record is: a row, perhaps with a fault, or something to leave out. */
export class RowRules {
  /** Why the last broken record is broken. */
  cause = '';
  /** Whether it went past a limit. */
  isFatal = false;
  /** Whether the settings leave it out, so that reading goes on. */
  isExcused = false;

  readonly types: GivenTypeRule[];
  readonly words: WordRule[];
  readonly header: Buffer;

  private readonly source: Source;
  private readonly fieldBytes: number;
  private readonly keepsEmpty: boolean;
  private readonly skipsBroken: boolean;
  private readonly longRows: string | undefined;

  constructor(reading: Reading, source: Source) {
    const { options, fieldBytes } = reading;
    this.source = source;
    this.fieldBytes = fieldBytes;
    this.keepsEmpty = options['empty-rows'] === 'keep' || source.width === 1;
    this.skipsBroken = options['bad-rows'] === 'skip';
    this.longRows = options['long-rows'] ?? (isFirstRules(options) ? 'keep' : undefined);
    this.types = typeRules(reading, source);
    this.words = wordRules(reading, source);
    this.header = Buffer.from(source.headerText ?? '', 'latin1');
  }

  /** The record is the one that starts at `start`. */
  faultOf(record: RecordScanner, bytes: Buffer, start: number): RowFault | undefined {
    const { source } = this;
    const { names, width, headerWidth } = source;
    if (this.isComment(bytes, start, record.count)) return 'comment';
    if (source.recast?.form && bytes[start] === UNMATCHED_BYTE) {
      return this.broken(`is not in ${source.recast.form}`);
    }
    if (record.isUnclosed) return this.unclosed();
    if (record.next - start > this.fieldBytes && this.hasLongField(record)) return this.tooLong();
    if (record.isEmpty(bytes)) return this.keepsEmpty ? undefined : 'empty';
    if (this.isHeader(bytes, start)) return 'header';
    const folded = record.lines > 1 && isFolded(bytes, start, record.next - 1, source);
    if (source.isRagged) return this.faultOfValues(record, bytes);
    const isLong = record.count > Math.max(width, headerWidth);
    if (record.count > headerWidth && record.extent() > headerWidth)
      return this.tooMany(record, folded);
    if (isLong && this.skipsLong(record, bytes)) {
      const fault = this.tooMany(record, folded);
      this.isExcused = true;
      return fault;
    }
    const fault = this.faultOfValues(record, bytes);
    if (fault || folded) return fault ?? 'folded';
    if (record.count < names.length) return 'short';
    if (isLong) return 'spare';
    return record.hasStrayQuote ? 'strayQuote' : undefined;
  }

  /** `#101` may be a value, and `# 7` too if its row fits the table. */
  isComment(bytes: Buffer, start: number, fields: number): boolean {
    const { comments, width } = this.source;
    if (!comments) return false;
    if (bytes[start] === SLASH)
      return fields !== width && bytes.toString('latin1', start, start + 3) === '// ';
    if (bytes[start] !== HASH) return false;
    const opening = bytes.toString('latin1', start, start + 3);
    if (fields === width) return /^#( \D|[#\r\n])/.test(opening);
    return comments === 'seen' || fields === 1 || /^#[\s#]/.test(opening);
  }

  /** The header again, as where exports were joined end to end, each with its byte-order mark. */
  isHeader(bytes: Buffer, start: number): boolean {
    const { header } = this;
    if (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
    const end = start + header.length;
    return (
      bytes[start] === header[0] && isLineEnd(bytes[end]) && header.compare(bytes, start, end) === 0
    );
  }

  /** Extra empty fields are harmless, unless a space after a delimiter shows a value cut in two. */
  private skipsLong({ count, starts }: RecordScanner, bytes: Buffer): boolean {
    if (this.longRows || !this.skipsBroken) return this.longRows === 'skip';
    return starts.some((start, field) => field > 0 && field < count && bytes[start] === SPACE);
  }

  private faultOfValues(record: RecordScanner, bytes: Buffer): RowFault | undefined {
    if (this.words.length + this.types.length === 0) return undefined;
    const textOf = (field: number) =>
      field < record.count ? decodeText(record.value(bytes, field), this.source.decoding) : '';
    if (this.words.some(({ field, pattern }) => pattern.test(textOf(field).toLowerCase())))
      return 'unwanted';
    const rule = this.types.find((one) => !one.fits(textOf(one.field)));
    return rule && this.broken(misfitCause(textOf(rule.field).trim(), rule.name, rule.type));
  }

  private tooMany({ count, lines }: RecordScanner, folded: boolean): RowFault {
    const { hasHeader, headerWidth } = this.source;
    if (folded)
      return this.broken(`opens a quote that runs on over ${lines} lines, which look like rows`);
    const model = hasHeader ? 'the header has' : 'other rows have';
    return this.broken(`has too many fields: ${count}, where ${model} ${headerWidth}`);
  }

  tooLong(): RowFault {
    const limit = formatSize(this.fieldBytes);
    const fault = this.broken(`has a field longer than the limit of ${limit}`);
    this.isFatal = true;
    this.isExcused = false;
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
    this.isExcused = this.skipsBroken;
    return 'broken';
  }
}

/** How much text is searched for the end of one record. */
export function longestRecord({ fieldBytes }: Reading): number {
  return Math.min(fieldBytes + 2 ** 20, 2 ** 29);
}

import type { CsvWorkspace } from '../kernel/workspace.ts';
import { BLOCK_BYTES } from '../kernel/shared.as.ts';
import type { Dialect } from '../reading.ts';
import { afterLineEnd, byteOf, isLineEnd, LF } from './record-scanner.ts';
import { endOfLines, type TextFile } from './text-file.ts';

/** A usual block leaves room for a supplied line end. */
export const USUAL_SIZE = BLOCK_BYTES - 1;
/** How far past a partition's end its last record is expected to run. */
const OVERRUN = 1024;
/** The scan reads this far past the text, and must find nothing of note there. */
const PADDING = 64;
const PADDING_BYTE = 0x78;

type Source = { end: number; dialect: Pick<Dialect, 'newline'> };

/** Some whole lines of a source, in the kernel's memory. */
export class TextBlock {
  start = 0;
  end = 0;
  isLast = false;

  private readonly kernel: CsvWorkspace;
  private readonly file: TextFile;
  private readonly source: Source;
  private capacity = 0;

  constructor(kernel: CsvWorkspace, file: TextFile, source: Source) {
    this.kernel = kernel;
    this.file = file;
    this.source = source;
  }

  /** Loads the lines at `position`, up to the one that holds the byte before `to`. */
  load(position: number, to: number, size: number): void {
    this.loadSize(position, Math.min(size, to - position + OVERRUN));
    const { bytes } = this.kernel;
    let at = this.start + to - position - 1;
    if (at < this.end) {
      while (!isLineEnd(bytes[at])) at++;
      const end = Math.min(afterLineEnd(bytes, at), this.end);
      this.isLast &&= end === this.end;
      this.end = end;
    }
    bytes.fill(PADDING_BYTE, this.end, this.end + PADDING);
  }

  loadSize(position: number, size: number): void {
    const length = Math.min(size, this.source.end - position);
    if (length > this.capacity) {
      this.capacity = Math.max(length, USUAL_SIZE);
      this.start = this.kernel.allocate(this.capacity);
    }
    const { bytes } = this.kernel;
    const newline = byteOf(this.source.dialect.newline);
    this.file.readInto(bytes, this.start, position, length);
    bytes[this.start - 1] = LF;
    this.isLast = position + length === this.source.end;
    this.end = endOfLines(bytes, this.start, this.start + length, this.isLast, newline);
  }

  text(): Buffer {
    return this.kernel.bytes.subarray(this.start, this.end);
  }
}

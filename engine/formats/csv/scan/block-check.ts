import { decodeText } from '../code-pages.ts';
import type { CsvWorkspace } from '../kernel/workspace.ts';
import type { Source } from '../reading.ts';
import { UNMATCHED } from '../recast-lines.ts';
import { isFolded } from './folded-rows.ts';
import { byteOf } from './record-scanner.ts';
import type { RowRules } from './row-rules.ts';

const PREFIX_BYTES = 8;

/** Looks through a block that has a table's shape for the records that `RowRules` would act on. */
export class BlockCheck {
  /** Of the header. */
  readonly prefix: [low: number, high: number, length: number];

  constructor(
    private readonly kernel: CsvWorkspace,
    private readonly source: Source,
    private readonly rules: RowRules,
  ) {
    const bytes = Buffer.alloc(PREFIX_BYTES);
    const length = rules.header.copy(bytes);
    this.prefix = [bytes.readUInt32LE(0), bytes.readUInt32LE(4), length];
  }

  /** Whether it may hold a comment, a repeated header or an unwanted word. */
  hasOddRow(text: Buffer, rows: number): boolean {
    const { kernel, source, rules } = this;
    if (source.recast?.form && text.includes(UNMATCHED)) return true;
    if (rules.words.length > 0) {
      const lower = decodeText(text, source.decoding).toLowerCase();
      // A quote in a word is written twice in the file.
      if (rules.words.some(({ word }) => lower.includes(word) || /["'\\]/.test(word))) return true;
    }
    const { width, comments } = source;
    if (!kernel.run.mayHaveOddStart()) return false;
    for (let row = 0; ; row++) {
      row = kernel.run.rowStartingWith(
        kernel.separators,
        row,
        rows,
        width,
        ...this.prefix,
        !!comments,
      );
      if (row >= rows) return false;
      const start = this.startOf(row);
      if (rules.isHeader(kernel.bytes, start) || rules.isComment(kernel.bytes, start, width))
        return true;
    }
  }

  /** Where the records start that look like several rows folded into one. */
  *foldedRows(rows: number): Generator<number> {
    const { kernel, source } = this;
    const { width, dialect } = source;
    if (width < 2) return;
    const [delimiter, newline] = [byteOf(dialect.delimiter), byteOf(dialect.newline)];
    for (let row = 0; ; row++) {
      row = kernel.run.rowWithRowInside(kernel.separators, row, rows, width, delimiter, newline);
      if (row >= rows) return;
      const start = this.startOf(row);
      if (isFolded(kernel.bytes, start, this.startOf(row + 1) - 1, source)) yield start;
    }
  }

  private startOf(row: number): number {
    return this.kernel.words[this.kernel.separators / 4 + row * this.source.width - 1]! + 1;
  }
}

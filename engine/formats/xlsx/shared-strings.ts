import { randomUUID } from 'node:crypto';
import { appendFileSync, closeSync, mkdirSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Workbook } from './read-package.ts';
import { LONGEST_TEXT, parsePart, RichText } from './read-xml.ts';

const MEMORY_BYTES = 2 ** 26;
/** At 8 bytes each, their offsets then take 256 MB. */
const MOST_STRINGS = 2 ** 25;

/** The texts that a workbook's cells refer to by number: as UTF-8 in memory, and past that on disk. */
export class SharedStrings {
  private count = 0;
  private offsets = new Float64Array(1024);
  private readonly path: string;
  private file?: number;
  /** The bytes that are not on disk. Its pages cost memory only once they are written. */
  private readonly bytes: Buffer;
  private bytesOnDisk = 0;

  constructor(
    private readonly folder: string,
    private readonly memoryBytes = MEMORY_BYTES,
  ) {
    this.path = join(folder, `${randomUUID()}.strings`);
    this.bytes = Buffer.allocUnsafeSlow(memoryBytes + LONGEST_TEXT * 3);
  }

  async load({ archive, stringsPart }: Workbook): Promise<void> {
    if (!stringsPart) return;
    const text = new RichText();
    await parsePart(archive, stringsPart, {
      open: (name) => text.open(name),
      text: (piece) => text.text(piece),
      close: (name) => (name === 'si' ? this.add(text.take()) : text.close(name)),
    });
  }

  add(text: string): void {
    if (this.count === MOST_STRINGS) throw new Error(`it has more than ${MOST_STRINGS} texts`);
    if (this.count + 1 === this.offsets.length) {
      const grown = new Float64Array(Math.min(this.offsets.length * 2, MOST_STRINGS + 1));
      grown.set(this.offsets);
      this.offsets = grown;
    }
    const start = this.offsets[this.count]!;
    const end = start + this.bytes.write(text, start - this.bytesOnDisk);
    this.offsets[++this.count] = end;
    if (end - this.bytesOnDisk < this.memoryBytes) return;
    mkdirSync(this.folder, { recursive: true });
    this.file ??= openSync(this.path, 'a+');
    appendFileSync(this.file, this.bytes.subarray(0, end - this.bytesOnDisk));
    this.bytesOnDisk = end;
  }

  get(index: number): string | undefined {
    if (!(Number.isInteger(index) && index >= 0 && index < this.count)) return undefined;
    const [start, end] = [this.offsets[index]!, this.offsets[index + 1]!];
    const { bytesOnDisk } = this;
    if (start >= bytesOnDisk) {
      return this.bytes.toString('utf8', start - bytesOnDisk, end - bytesOnDisk);
    }
    const stored = Buffer.allocUnsafe(end - start);
    readSync(this.file!, stored, 0, stored.length, start);
    return stored.toString();
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    rmSync(this.path, { force: true });
  }
}

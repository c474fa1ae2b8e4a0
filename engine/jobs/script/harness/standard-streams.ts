// Blocking reads and writes, because a reducer's loop over its values cannot wait for a promise.
import type * as FileSystem from 'node:fs';

const CHUNK_BYTES = 2 ** 16;

/** A pipe that another process left non-blocking asks to be tried again. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

export class StandardStreams {
  private partial: Buffer[] = [];
  private unwritten = '';

  constructor(private readonly fs: typeof FileSystem) {}

  /** The next lines that are not blank; none at the end of the input. */
  readLines(): string[] {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const size = patiently(() => this.fs.readSync(0, chunk, 0, CHUNK_BYTES, null));
      const end = chunk.subarray(0, size).lastIndexOf('\n') + 1;
      if (size > 0 && end === 0) {
        this.partial.push(chunk.subarray(0, size));
        continue;
      }
      const text = Buffer.concat([...this.partial, chunk.subarray(0, end)]).toString();
      this.partial = [chunk.subarray(end, size)];
      const lines = text.split('\n').filter((line) => line.trim() !== '');
      if (lines.length > 0 || size === 0) return lines;
    }
  }

  writeLine(line: string): void {
    this.unwritten += `${line}\n`;
    if (this.unwritten.length >= CHUNK_BYTES) this.flush();
  }

  flush(): void {
    this.write(1, this.unwritten);
    this.unwritten = '';
  }

  writeError(line: string): void {
    this.write(2, `${line}\n`);
  }

  private write(descriptor: number, text: string): void {
    const bytes = Buffer.from(text);
    for (let done = 0; done < bytes.length;) {
      done += patiently(() => this.fs.writeSync(descriptor, bytes, done));
    }
  }
}

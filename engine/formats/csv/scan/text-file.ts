import { closeSync, openSync, readSync } from 'node:fs';
import { StagelightError } from '../../../model/errors.ts';
import type { Text } from '../reading.ts';
import { CR, isLineEnd } from './record-scanner.ts';

/** Whole lines of a file, in a buffer. */
export interface Lines {
  bytes: Buffer;
  /** Where they end in the buffer: after a line end, which is supplied if the file lacks it. */
  end: number;
  isLast: boolean;
}

/** A file that is open for reading at any position. */
export class TextFile {
  private readonly descriptor: number;
  private readonly name: string;

  constructor({ path, name }: Pick<Text, 'path' | 'name'>) {
    this.name = name;
    try {
      this.descriptor = openSync(path, 'r');
    } catch (error) {
      throw cannotRead(name, error);
    }
  }

  readInto(bytes: Uint8Array, at: number, position: number, length: number): void {
    for (let done = 0; done < length;) {
      const count = readSync(this.descriptor, bytes, at + done, length - done, position + done);
      if (count === 0) {
        throw new StagelightError('invalid-input', `${this.name} changed while it was being read.`);
      }
      done += count;
    }
  }

  read(from: number, to: number): Buffer {
    const bytes = Buffer.allocUnsafe(to - from);
    this.readInto(bytes, 0, from, bytes.length);
    return bytes;
  }

  /** The whole lines among the `size` bytes at `from`, in text that stops at `stop`. */
  readLines(from: number, size: number, stop: number): Lines {
    const length = Math.min(size, stop - from);
    const bytes = Buffer.alloc(length + 2);
    this.readInto(bytes, 0, from, length);
    const isLast = from + length === stop;
    return { bytes, end: endOfLines(bytes, 0, length, isLast, 10), isLast };
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

export function withFile<T>(text: Pick<Text, 'path' | 'name'>, use: (file: TextFile) => T): T {
  const file = new TextFile(text);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

/** Where the last whole line ends. The text's last line is given a line end if it has none. */
export function endOfLines(
  bytes: Uint8Array,
  start: number,
  end: number,
  isLast: boolean,
  newline: number,
): number {
  if (isLast) {
    if (end > start && !isLineEnd(bytes[end - 1])) bytes[end++] = newline;
    return end;
  }
  // A carriage return at the very end may be half of a line end.
  if (bytes[end - 1] === CR) end--;
  while (end > start && !isLineEnd(bytes[end - 1])) end--;
  return end;
}

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
};

export function cannotRead(name: string, error: unknown): StagelightError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new StagelightError('invalid-input', `Cannot read ${name}: ${CAUSES[code] ?? message}.`);
}

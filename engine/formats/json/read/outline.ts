// Finds where a file's records lie, and where they can be cut apart, by brackets and quotes alone.
import { StagelightError } from '../../../model/errors.ts';
import { withFile, type TextFile } from '../../csv/scan/text-file.ts';
import { DEEPEST_NESTING, TooDeep } from '../../typed/nesting.ts';
import type { TableFile } from '../../typed/reading.ts';
import { Byte } from './parser.ts';

/** Whole records lie between any two neighbours. Inside an array, each but the last ends in a comma. */
export type Cuts = number[];

export interface Outline {
  /** How many values the file has, one after another. */
  values: number;
  cuts: Cuts;
  /** The arrays that only objects lead to in its first value, by their keys joined with points. */
  arrays: Map<string, { cuts: Cuts; holdsObjects: boolean; isEmpty: boolean }>;
}

export const BLOCK_BYTES = 2 ** 18;
const STEP_BYTES = 2 ** 20;
const LONGEST_KEY = 256;
const MOST_ARRAYS = 1000;
/** Records may nest as deep as any, below what wraps them. */
const DEEPEST = DEEPEST_NESTING * 2;

export function lineAt(file: TableFile, offset: number): number {
  return withFile(file, (opened) => {
    let line = 1;
    for (let from = 0; from < offset; from += STEP_BYTES) {
      const bytes = opened.read(from, Math.min(offset, from + STEP_BYTES));
      for (let at = 0; (at = bytes.indexOf(Byte.LineFeed, at) + 1) > 0;) line++;
    }
    return line;
  });
}

/** Where the first line starts that does not start before `from`. */
export function lineStart(opened: TextFile, from: number, size: number): number {
  for (let at = from - 1, step = 2 ** 12; at < size; at += step, step = STEP_BYTES) {
    const found = opened.read(at, Math.min(size, at + step)).indexOf(Byte.LineFeed);
    if (found >= 0) return at + found + 1;
  }
  return size;
}

class Outliner {
  readonly outline: Outline;
  /** The brackets that would close what is open, and the latest key in each object that leads here. */
  private readonly closers: number[] = [];
  private readonly keys: string[] = [];
  private array: { cuts: Cuts; holdsObjects: boolean; isEmpty: boolean } | undefined;
  private arrayDepth = 0;
  private stringStart = -1;
  private stringEnd = -1;
  private isInString = false;
  /** Where scanning goes on in the next piece, which is 1 after a backslash. */
  private skip = 0;

  constructor(
    private readonly file: TableFile,
    private readonly opened: TextFile,
    start: number,
  ) {
    this.outline = { values: 0, cuts: [start], arrays: new Map() };
  }

  scan(bytes: Buffer, base: number): void {
    const { length } = bytes;
    let at = this.skip;
    while (at < length) {
      if (this.isInString) {
        while (at < length && bytes[at] !== Byte.Quote) {
          if (bytes[at] === Byte.LineFeed) throw this.fault('ends inside a string', base + at);
          at += bytes[at] === Byte.Backslash ? 2 : 1;
        }
        if (at >= length) break;
        this.isInString = false;
        this.stringEnd = base + ++at;
        continue;
      }
      const byte = bytes[at++]!;
      if (byte <= Byte.Space) continue;
      const { array } = this;
      if (array?.isEmpty && byte !== Byte.CloseArray) {
        array.isEmpty = false;
        array.holdsObjects = byte === Byte.OpenObject;
      }
      if (byte === Byte.Quote) {
        this.isInString = true;
        this.stringStart = base + at - 1;
      } else if (byte === Byte.Comma) {
        if (array && this.closers.length === this.arrayDepth) cut(array.cuts, base + at);
      } else if (byte === Byte.OpenObject || byte === Byte.OpenArray) this.open(byte, base + at);
      else if (byte === Byte.CloseObject || byte === Byte.CloseArray) this.close(byte, base + at);
      else if (this.closers.length === 0 && this.outline.values === 1) this.outline.values++;
    }
    this.skip = at - length;
  }

  finish(): Outline {
    const { size } = this.file;
    if (this.closers.length > 0 || this.isInString)
      throw this.fault(
        'is its last, and leaves a bracket or a string open. The file may be cut off',
        size - 1,
      );
    this.outline.cuts.push(size);
    return this.outline;
  }

  private fault(cause: string, offset: number): StagelightError {
    const { file } = this;
    const message = `${file.name} is not valid JSON: line ${lineAt(file, offset)} ${cause}.`;
    return new StagelightError('invalid-input', message);
  }

  /** A value's key is the last string before it. */
  private latestKey(): string {
    const { stringStart: from, stringEnd: to } = this;
    if (from < 0 || to - from > LONGEST_KEY) return '';
    const written = this.opened.read(from, to).toString();
    try {
      return JSON.parse(written) as string;
    } catch {
      return written;
    }
  }

  private open(byte: number, after: number): void {
    const { closers, keys, outline } = this;
    if (closers.length === 0) outline.values++;
    const depth = closers.push(byte === Byte.OpenArray ? Byte.CloseArray : Byte.CloseObject);
    if (depth > DEEPEST) throw new TooDeep();
    if (this.array || outline.values > 1) return;
    if (depth > 1) keys[depth - 2] = this.latestKey();
    if (byte !== Byte.OpenArray) return;
    this.array = { cuts: [after], holdsObjects: false, isEmpty: true };
    this.arrayDepth = depth;
    if (outline.arrays.size < MOST_ARRAYS)
      outline.arrays.set(keys.slice(0, depth - 1).join('.'), this.array);
  }

  private close(byte: number, after: number): void {
    const { closers, array } = this;
    if (array && closers.length === this.arrayDepth) {
      array.cuts.push(after - 1);
      this.array = undefined;
    }
    if (closers.pop() !== byte)
      throw this.fault(`has a ${String.fromCharCode(byte)} that closes nothing`, after - 1);
    if (closers.length === 0) cut(this.outline.cuts, after);
  }
}

function cut(cuts: Cuts, at: number): void {
  if (at - cuts[cuts.length - 1]! >= BLOCK_BYTES) cuts.push(at);
}

export function outlineOf(file: TableFile, start: number): Outline {
  return withFile(file, (opened) => {
    const outliner = new Outliner(file, opened, start);
    for (let from = start; from < file.size; from += STEP_BYTES)
      outliner.scan(opened.read(from, Math.min(file.size, from + STEP_BYTES)), from);
    return outliner.finish();
  });
}

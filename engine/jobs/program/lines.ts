// Text files as lines, cut and read as Hadoop does: a line ends at LF, CR LF or CR, and belongs to the
// split in which the one before it ends. So a small file has the partitions that Spark gives it.
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { packingOf, SIGNATURE_BYTES } from '../../formats/archives/signatures.ts';
import type { Codec } from '../../formats/archives/codecs.ts';
import type { InputFile } from '../../formats/csv/index.ts';
import { withFile } from '../../formats/csv/scan/text-file.ts';
import { StagelightError } from '../../model/errors.ts';
import { formatSize } from '../../model/size.ts';
import { sum } from '../../model/statistics.ts';

export interface LineSplit extends InputFile {
  start: number;
  end: number;
  /** A compressed file is one split. */
  codec?: Codec;
}

const [LF, CR] = [10, 13];
const MB = 2 ** 20;
const MOST_SPLIT_BYTES = 32 * MB;
/** The last split of a file may be this much larger than the others. */
const SLACK = 1.1;
const PIECE_BYTES = 2 ** 17;
const BYTE_ORDER_MARK = Buffer.from('\uFEFF');

/** A large input divides evenly among the machine's cores. */
function usualPartitions(bytes: number): number {
  const cores = Math.max(2, availableParallelism());
  return bytes < 4 * MB ? 2 : cores * Math.ceil(bytes / (cores * MOST_SPLIT_BYTES));
}

function codecOf(file: InputFile, size: number): Codec | undefined {
  const head = withFile(file, (opened) => opened.read(0, Math.min(size, SIGNATURE_BYTES)));
  const packing = packingOf(head);
  if (packing !== 'zip' && packing !== 'tar') return packing;
  const message = `${file.name} is an archive or a workbook, and has no lines. Read it as a table.`;
  throw new StagelightError('invalid-input', message);
}

export function lineSplits(files: InputFile[], least?: number, splitBytes?: number): LineSplit[] {
  const sizes = files.map(({ path }) => statSync(path).size);
  const total = sum(sizes, (size) => size);
  const goal = Math.floor(total / (least || usualPartitions(total)));
  const step = Math.max(1, splitBytes ?? Math.min(goal, MOST_SPLIT_BYTES));
  return files.flatMap((file, i) => {
    const size = sizes[i]!;
    const codec = codecOf(file, size);
    if (codec) return { ...file, start: 0, end: Infinity, codec };
    const count = Math.max(1, Math.ceil(size / step - SLACK) + 1);
    return Array.from({ length: count }, (_, n) => ({
      ...file,
      start: n * step,
      end: n === count - 1 ? size : (n + 1) * step,
    }));
  });
}

function read(file: InputFile, start: number, end: number): Buffer {
  return withFile(file, (opened) => opened.read(start, end));
}

/** Where the line that holds `position` is over. */
function nextLine(file: InputFile, position: number, size: number): number {
  for (let at = position, step = 256; at < size; at += step, step = Math.min(2 * step, MB)) {
    const bytes = read(file, at, Math.min(size, at + step + 1));
    const [lf, cr] = [LF, CR].map((mark) => bytes.subarray(0, step).indexOf(mark)) as [
      number,
      number,
    ];
    if (cr >= 0 && (lf < 0 || cr < lf)) return at + cr + (bytes[cr + 1] === LF ? 2 : 1);
    if (lf >= 0) return at + lf + 1;
  }
  return size;
}

function withLineFeeds(bytes: Buffer): Buffer {
  if (!bytes.includes(CR)) return bytes;
  return Buffer.from(bytes.toString('latin1').replace(/\r\n?/g, '\n'), 'latin1');
}

/** A split's lines in pieces, each with a line feed between its lines and none at its end. */
export function* linePieces(split: LineSplit, longest: number) {
  const { size } = statSync(split.path);
  const end = nextLine(split, split.end, size);
  let at = split.start === 0 ? 0 : nextLine(split, split.start, size);
  if (at === 0 && read(split, 0, Math.min(3, size)).equals(BYTE_ORDER_MARK)) at = 3;
  while (at < end) {
    const next = at + PIECE_BYTES < end ? nextLine(split, at + PIECE_BYTES, size) : end;
    if (next - at > longest + PIECE_BYTES) {
      const message = `${split.name} has a line longer than the limit of ${formatSize(longest)}.`;
      throw new StagelightError('limit-exceeded', message);
    }
    const ended = withLineFeeds(read(split, at, next));
    const text = ended.at(-1) === LF ? ended.subarray(0, -1) : ended;
    let rows = 1;
    for (let i = text.indexOf(LF); i >= 0; i = text.indexOf(LF, i + 1)) rows++;
    yield { parts: [text], rows, bytes: next - at };
    at = next;
  }
}

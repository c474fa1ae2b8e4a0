// What a task reads, a piece at a time.
import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { inflate } from '../../formats/archives/codecs.ts';
import { bytesOf, type Block } from '../../backends/local/blocks.ts';
import { BATCH_ROWS } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import type { InputFile } from '../../formats/csv/index.ts';
import { storedBatches, type StoredTable } from '../../formats/stored/stored-table.ts';
import { StagelightError } from '../../model/errors.ts';
import type { Limits } from '../../model/limits.ts';
import { formatSize } from '../../model/size.ts';
import { linePieces, type LineSplit } from './lines.ts';
import { encodeColumns, encodeObjects } from './tables/rows.ts';

export type TaskInput<Chunk = Block> =
  | { format: 'lines'; split: LineSplit }
  | { format: 'files'; files: InputFile[] }
  | { format: 'chunks'; chunks: Chunk[] }
  | { format: 'columns' | 'objects'; table: StoredTable };

export interface Piece {
  /** They stay as they are, however many pieces are read after them. */
  parts: Uint8Array[];
  rows: number;
  bytes: number;
}

/** Half of the longest string that V8 makes. */
const MOST_FILE_BYTES = 2 ** 28;

function wholeFile({ path, name }: InputFile): Piece {
  if (statSync(path).size > MOST_FILE_BYTES) {
    const message = `${name} is over the ${formatSize(MOST_FILE_BYTES)} that one record may have. Read it as lines.`;
    throw new StagelightError('limit-exceeded', message);
  }
  const content = readFileSync(path);
  return { parts: [Buffer.from(name), content], rows: 1, bytes: content.length };
}

/** A compressed file is read from a copy, which the caller removes. */
export async function inflated(
  input: TaskInput,
  newCopy: () => string,
  limits: Limits,
): Promise<TaskInput> {
  if (input.format !== 'lines' || !input.split.codec) return input;
  const path = newCopy();
  mkdirSync(dirname(path), { recursive: true });
  await inflate(input.split, input.split.codec, path, limits.inflatedBytes);
  return { ...input, split: { ...input.split, path } };
}

export function* piecesOf(input: TaskInput, limits: Limits): Generator<Piece, void> {
  switch (input.format) {
    case 'lines':
      return yield* linePieces(input.split, limits.fieldBytes);
    case 'files':
      for (const file of input.files) yield wholeFile(file);
      return;
    case 'chunks':
      for (const block of input.chunks)
        yield { parts: [bytesOf(block)], rows: block.rows, bytes: block.bytes };
      return;
    default:
      for (const whole of storedBatches(input.table)) {
        for (const batch of splitBatch(whole, BATCH_ROWS)) {
          const { format, table } = input;
          const part =
            format === 'columns' ? encodeColumns(batch) : encodeObjects(batch, table.fields);
          yield { parts: [part], rows: batch.length, bytes: part.length };
        }
      }
  }
}

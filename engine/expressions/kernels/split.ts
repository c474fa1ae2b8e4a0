// `split` at a class of characters, on bytes. Tokens are handed on as a dictionary with one entry
// each: whoever groups them has to hash them anyway.
import { isAscii } from 'node:buffer';
import type { ListColumn, TextColumn } from '../../columns/batch.ts';
import type { Arena } from '../../kernels/arena.ts';
import { copyOf, copyTo } from '../../kernels/bytes.ts';
import type { CharacterClass } from './character-class.ts';
import { entriesAsRows } from './column-parts.ts';
import { expressionKernels } from './loops/generated/expression.ts';
import { textBytes } from './text-builder.ts';

/** Lays the rows end to end, copying entries that already lie so in one piece. Gives their offsets. */
function gather({ codes, nulls, dictionary }: TextColumn, into: Uint8Array): Int32Array {
  const { bytes, offsets } = dictionary;
  const ends = new Int32Array(codes.length + 1);
  let size = 0;
  let runStart = 0;
  let runEnd = 0;
  const copyRun = () =>
    copyTo(
      bytes.subarray(runStart, runEnd),
      into.buffer,
      into.byteOffset + size - (runEnd - runStart),
    );
  for (let row = 0; row < codes.length; row++) {
    const start = offsets[codes[row]!]!;
    const end = offsets[codes[row]! + 1]!;
    if (end > start && !nulls?.[row]) {
      if (start !== runEnd) {
        copyRun();
        runStart = start;
      }
      runEnd = end;
      size += end - start;
    }
    ends[row + 1] = size;
  }
  copyRun();
  return ends;
}

/** The function gives undefined for a batch that may have separators past ASCII. */
export function splitAtClass(separators: CharacterClass) {
  const set = new Uint8Array(16);
  for (let byte = 0; byte < 128; byte++) set[byte & 15]! |= separators.byByte[byte]! << (byte >> 4);

  return (column: TextColumn, scratch: Arena): ListColumn | undefined => {
    const rows = column.codes.length;
    const size = textBytes(column);

    const text = scratch.octets(size);
    const offsets = scratch.join([gather(column, text)]);
    if (!separators.isAscii && !isAscii(text.subarray(0, offsets[rows]))) return undefined;
    const [tokens, ends] = [scratch.octets(size), scratch.ints(size + rows + 1)];
    const count = expressionKernels().split(
      text,
      offsets,
      rows,
      set,
      separators.repeats,
      tokens,
      ends,
    );
    const bytes = tokens.subarray(0, ends[count]);
    const items = entriesAsRows({ bytes, offsets: ends.subarray(0, count + 1) }, null);
    return { kind: 'list', offsets: copyOf(offsets), items, nulls: column.nulls };
  };
}

// `split` at a class of characters, on bytes. Tokens are handed on as a dictionary with one entry
// each: whoever groups them has to hash them anyway.
import { isAscii } from 'node:buffer';
import type { ListColumn, TextColumn } from '../../columns/batch.ts';
import { WasmKernel } from '../../wasm-kernel.ts';
import type { CharacterClass } from './character-class.ts';
import { entriesAsRows } from './column-parts.ts';
import { textBytes } from './text-builder.ts';

interface SplitExports {
  split(
    text: number,
    offsets: number,
    rows: number,
    set: number,
    joinsRuns: boolean,
    tokens: number,
    tokenOffsets: number,
  ): number;
}

/** The kernel reserves six times its input, and its memory never shrinks. */
const MOST_BYTES = 2 ** 27;

let instance: WasmKernel<SplitExports> | undefined;

/** Lays the rows end to end, copying entries that already lie so in one piece. Gives their offsets. */
function gather({ codes, nulls, dictionary }: TextColumn, into: Uint8Array): Int32Array {
  const { bytes, offsets } = dictionary;
  const ends = new Int32Array(codes.length + 1);
  let size = 0;
  let runStart = 0;
  let runEnd = 0;
  const copyRun = () => into.set(bytes.subarray(runStart, runEnd), size - (runEnd - runStart));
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

  return (column: TextColumn): ListColumn | undefined => {
    const rows = column.codes.length;
    const size = textBytes(column);
    if (size > MOST_BYTES) return undefined;
    const kernel = (instance ??= new WasmKernel<SplitExports>('split'));
    kernel.clear();
    const text = kernel.allocate(size);
    const ends = gather(column, kernel.bytes.subarray(text));
    if (!separators.isAscii && !isAscii(kernel.bytes.subarray(text, text + ends[rows]!))) {
      return undefined;
    }
    const offsets = kernel.put(ends);
    const setAddress = kernel.put(set);
    const tokens = kernel.allocate(size);
    const tokenOffsets = kernel.allocate((size + rows + 1) * 4);
    const { repeats } = separators;
    const count = kernel.run.split(text, offsets, rows, setAddress, repeats, tokens, tokenOffsets);

    const ints = (address: number, length: number) =>
      new Int32Array(kernel.take(address, length * 4).buffer);
    const entries = ints(tokenOffsets, count + 1);
    const items = entriesAsRows(
      { bytes: kernel.take(tokens, entries[count]!), offsets: entries },
      null,
    );
    return { kind: 'list', offsets: ints(offsets, rows + 1), items, nulls: column.nulls };
  };
}

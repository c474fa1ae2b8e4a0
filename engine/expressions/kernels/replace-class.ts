import type { TextColumn } from '../../columns/batch.ts';
import type { Arena } from '../../kernels/arena.ts';
import { characterWidth, WIDE, type CharacterClass } from './character-class.ts';
import { TextBuilder, textBytes } from './text-builder.ts';

/** `regexp_replace` of a class of characters by plain text, on bytes. */
export function replaceClass(
  column: TextColumn,
  found: CharacterClass,
  by: Uint8Array,
  scratch: Arena,
): TextColumn {
  const { codes } = column;
  const { bytes, offsets } = column.dictionary;
  const { byByte, repeats } = found;
  const text = new TextBuilder(codes.length, textBytes(column), scratch);
  for (let row = 0; row < codes.length; row++) {
    const start = offsets[codes[row]!]!;
    const end = offsets[codes[row]! + 1]!;
    const out = text.reserve((end - start) * Math.max(by.length, 1));
    let size = text.size;
    let runEnd = -1;
    for (let at = start; at < end;) {
      const byte = bytes[at]!;
      const kind = byByte[byte]!;
      if (kind === 0) {
        out[size++] = byte;
        at++;
        continue;
      }
      const next = kind === WIDE ? Math.min(at + characterWidth(byte), end) : at + 1;
      if (kind === WIDE && !found.hasWide(bytes, at, next - at)) {
        while (at < next) out[size++] = bytes[at++]!;
        continue;
      }
      if (!repeats || at !== runEnd) for (let i = 0; i < by.length; i++) out[size++] = by[i]!;
      at = runEnd = next;
    }
    text.size = size;
    text.endRow();
  }
  return text.finish(column.nulls);
}

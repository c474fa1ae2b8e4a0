import { addTraits, giveUp, values } from './outputs.as';
import { Trait } from './shared.as';

const LOWER_CASE: u64 = 0x2020202020;
const TRUE: u64 = 0x65757274;
const FALSE: u64 = 0x65736c6166;

/** Decodes `true` and `false`, in any case, to 1 and 0 as longs. */
export function decodeBooleans(spans: usize, rows: u32): void {
  let found = false;
  for (let row: u32 = 0; row < rows; row++, spans += 8) {
    const start = load<u32>(spans);
    const end = load<u32>(spans, 4);
    const word = load<u64>(start) | LOWER_CASE;
    const isTrue = <u32>(end - start === 4) & <u32>(<u32>word === <u32>TRUE);
    const isFalse = <u32>(end - start === 5) & <u32>((word & 0xffffffffff) === FALSE);
    if (isTrue | isFalse) {
      store<i64>(values + row * 8, isTrue);
      found = true;
    } else giveUp(row, start, end);
  }
  if (found) addTraits(Trait.Boolean);
}

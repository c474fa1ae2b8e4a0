import type { Column, TextColumn } from '../../columns/batch.ts';
import { dictionaryOf, entryText } from '../../columns/dictionary.ts';
import { cleared, type Arena } from '../../kernels/arena.ts';

const BYTES_PER_CARRY = 200;

/** What a sum's doubles could not hold, for the rare groups where there is any. */
export class Carries {
  readonly byGroup = new Map<number, bigint>();

  get bytes(): number {
    return this.byGroup.size * BYTES_PER_CARRY;
  }

  add(group: number, amount: bigint): void {
    this.byGroup.set(group, (this.byGroup.get(group) ?? 0n) + amount);
  }

  /** As digits; empty for a group without a carry. */
  state(count: number, arena?: Arena): Column {
    const codes = arena ? cleared(arena.ints(count)) : new Int32Array(count);
    const texts = [''];
    for (const [group, carry] of this.byGroup) codes[group] = texts.push(String(carry)) - 1;
    return { kind: 'text', codes, dictionary: dictionaryOf(texts), nulls: null };
  }

  merge(groups: Int32Array, state: Column): void {
    const { codes, dictionary } = state as TextColumn;
    const { offsets } = dictionary;
    if (offsets[0] === offsets.at(-1)) return;
    for (let row = 0; row < groups.length; row++) {
      const code = codes[row]!;
      if (offsets[code] === offsets[code + 1]) continue;
      this.add(groups[row]!, BigInt(entryText(dictionary, code)));
    }
  }
}

import { expect, test } from 'vitest';
import { batchRows } from '../../engine/columns/values.ts';
import { KeyTable } from '../../engine/operators/keys/key-table.ts';
import { spell } from './reference.ts';
import { forSeeds, toBatches } from './tables.ts';

/** Keys that keep spreading, so that tables grow, and change from an array to hashing. */
const SPREADING = {
  text: (n) => 'é'.repeat(n % 3) + String(n).padStart(n % 37, 'x'),
  word: (n) => String(n).padStart(n % 50 ? n % 7 : 12 + (n % 3), 'x'),
  integer: (n) => (n % 2 ? n : -n * 11),
  timestamp: (n) => 1.7e15 + n,
  number: (n) => n / 7,
  // The upper half of the least integers is the word for NULL.
  least: (n) => -(2n ** 63n) + BigInt(n % 5) * 2n ** 31n + BigInt(n),
};

test('keys are numbered in the order they first come, as tables grow', () => {
  forSeeds(30, (random) => {
    const kinds = Array.from({ length: 1 + random.below(3) }, () =>
      random.pick(Object.keys(SPREADING)),
    );
    const types = kinds.map((kind) => ({ word: 'text', least: 'integer' })[kind] ?? kind);
    const nullChance = random.pick([0, 0.0001, 0.001]);
    const growth = random.pick([0.001, 0.3, 20]);
    const rows = Array.from({ length: 30_000 }, (_, i) =>
      kinds.map((kind) =>
        random.chance(nullChance) ? null : SPREADING[kind](random.below(i * growth)),
      ),
    );
    const [added, sought] = [rows.slice(0, 20_000), rows.slice(20_000)];
    const known = [...new Set(added.map(spell))];
    const numbers = new Map(known.map((key, number) => [key, number]));
    const expected = (part) => part.map((row) => numbers.get(spell(row)) ?? -1).join();

    const table = new KeyTable(types, random.pick([100_000, 2 ** 30]));
    const actual = (part, method) =>
      toBatches(types, part, random)
        .flatMap((batch) => [...table[method](batch)])
        .join();
    expect(actual(added, 'add')).toBe(expected(added));
    expect(actual(sought, 'find')).toBe(expected(sought));
    const keys = batchRows({ length: table.size, columns: table.takeKeys() });
    expect(keys.map(spell).join()).toBe(known.join());
  });
});

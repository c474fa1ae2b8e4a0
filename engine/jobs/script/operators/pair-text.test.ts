import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compareEntries, entryText } from '../../../columns/dictionary.ts';
import { batchOf } from '../../../columns/values.ts';
import { KeyGroups } from '../harness/key-groups.ts';
import { NO_RUNS } from '../harness/protocol.ts';
import { sortKey } from '../harness/sort-key.ts';
import { jsonItems, runsOf, sortKeysOf } from './pair-text.ts';

const unit = fc.constantFrom(...'a,"\\[}u\b\f\n\r\t\0\x1f\x7fé～😀', '\ud83d', '\udfff');
const text = fc.string({ unit, maxLength: 4 });
const json = fc.oneof(text, fc.jsonValue({ stringUnit: unit, maxDepth: 2 }));
const items = fc.array(json, { minLength: 1 });

it('gives each item the JSON that it has alone', () => {
  const property = fc.property(items, (given) => {
    const dictionary = jsonItems(given);
    expect(given.map((_, i) => entryText(dictionary, i))).toEqual(
      given.map((item) => JSON.stringify(item)),
    );
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});

it('orders keys as a cluster does', () => {
  const property = fc.property(items, (keys) => {
    const bytes = sortKeysOf(jsonItems(keys));
    const texts = keys.map(sortKey);
    const signs = (compare) => keys.map((_, a) => keys.map((_, b) => Math.sign(compare(a, b))));
    expect(signs((a, b) => compareEntries(bytes, a, bytes, b))).toEqual(
      signs((a, b) => +(texts[a] > texts[b]) - +(texts[a] < texts[b])),
    );
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});

it("brings a key's values together, wherever batches and reads end", () => {
  const groups = Array.from({ length: 900 }, (_, key) => [
    [key, 'é'],
    Array.from({ length: key % 400 ? 1 + (key % 3) : 700 }, (_, i) => `${i}`.padEnd(200, '.')),
  ]);
  const pairs = groups.flatMap(([key, values]) =>
    values.map((value) => [JSON.stringify(key), JSON.stringify(value)]),
  );
  const reads = [pairs.slice(0, 1001), pairs.slice(1001)].flatMap((rows) =>
    runsOf(batchOf(['text', 'text'], rows)),
  );
  expect(Math.max(...reads.map((read) => read.length))).toBeLessThan(70_000);
  const reader = new KeyGroups({ readRuns: () => reads.shift() ?? NO_RUNS });
  const found = [];
  while (reader.nextKey()) {
    // A script may change its key before it has read the values.
    found.push([reader.key.splice(0), reader.values()]);
  }
  expect(found).toEqual(groups);
});

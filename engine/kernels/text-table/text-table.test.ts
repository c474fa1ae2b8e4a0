import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dictionaryOf, entryText } from '../../columns/dictionary.ts';
import { withScratch } from '../arena.ts';
import { TextTable } from './text-table.ts';

function codesOf(texts, scratch, lookUp) {
  const { bytes, offsets } = dictionaryOf(texts);
  const start = scratch.join([bytes]).byteOffset;
  const spans = Uint32Array.from(
    texts.flatMap((_, i) => [start + offsets[i], start + offsets[i + 1]]),
  );
  const codes = scratch.ints(texts.length);
  lookUp(spans, codes);
  return [...codes];
}

test('strings of any length are numbered as a Map would number them, in small and large tables', () => {
  const shape = fc.record({
    distinct: fc.constantFrom(3, 300, 30_000),
    prefix: fc.constantFrom(0, 10, 14, 30, 70),
  });
  fc.assert(
    fc.property(shape, fc.nat(), ({ distinct, prefix }, seed) =>
      withScratch((scratch) => {
        const table = new TextTable(scratch);
        const known = new Map();
        const draw = (round) =>
          Array.from({ length: 5000 }, (_, i) => {
            const n = (Math.imul(seed + round * 5000 + i, 0x9e3779b1) >>> 8) % distinct;
            return n === 0 ? '' : 'x'.repeat(prefix) + n;
          });
        for (const round of [0, 1, 2]) {
          const texts = draw(round);
          for (const text of texts) if (!known.has(text)) known.set(text, known.size);
          const codes = codesOf(texts, scratch, (spans, out) => table.add(spans, out));
          expect(codes.join()).toBe(texts.map((text) => known.get(text)).join());
        }
        const texts = draw(3);
        const found = codesOf(texts, scratch, (spans, out) => table.find(spans, out));
        expect(found.join()).toBe(texts.map((text) => known.get(text) ?? -1).join());
        const entries = table.entries();
        expect([...known.values()].map((code) => entryText(entries, code)).join()).toBe(
          [...known.keys()].join(),
        );
      }),
    ),
    { seed: 1, numRuns: 25 },
  );
});

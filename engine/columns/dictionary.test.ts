import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dictionaryOf } from './dictionary.ts';

test.each([
  ['whole characters', ['a', 'sixteen and more bytes', 'é', '東', '😀']],
  ['halves of characters', ['a', 'é', '\ud83d', '\ude00']],
])('many strings of %s are each encoded as if alone', (_, units) => {
  const text = fc.string({ unit: fc.constantFrom(...units), maxLength: 4 });
  fc.assert(
    fc.property(fc.array(text, { minLength: 60, maxLength: 80 }), (strings) => {
      const { bytes, offsets } = dictionaryOf(strings);
      expect(strings.map((_, i) => [...bytes.subarray(offsets[i], offsets[i + 1])])).toEqual(
        strings.map((string) => [...Buffer.from(string)]),
      );
    }),
    { seed: 7, numRuns: 50 },
  );
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { PLAIN } from '../harness/representation.ts';
import { packedRepresentation } from './representation.ts';

/** All that a mapper sees of its buffers: refusals, and each buffer's groups when it is full. */
function trace(representation, pairs, mostBytes) {
  const seen = [];
  const sink = { handOn: (key, values) => seen.push(JSON.stringify([key, values])) };
  let buffer = representation.pairBuffer(mostBytes);
  for (const [key, value] of pairs) {
    try {
      if (!buffer.add(key, value)) continue;
    } catch (error) {
      seen.push(error.message);
      continue;
    }
    buffer.drain(sink);
    seen.push('full');
    buffer = representation.pairBuffer(mostBytes);
  }
  buffer.drain(sink);
  return seen;
}

const unit = fc.constantFrom('a', 'b', '\0', 'þ', 'ÿ', 'Ā', '\ud83d');
const key = fc.oneof(
  fc.string({ unit, maxLength: 2 }),
  fc.string({ unit: fc.constantFrom('a', '\0', 'þ'), minLength: 11, maxLength: 13 }),
  fc.constantFrom(null, true, 1, '1', 0.5, [1], '[1]', { a: 1 }),
);
const name = fc.constantFrom('a', 'b', '7', '__proto__', 'toJSON', 'constructor', '"]; throw 1 //');
const loop = { self: [] };
loop.self.push(loop);
const value = fc.oneof(
  fc.constantFrom(-0, 2 ** 28 - 1, 2 ** 28, -(2 ** 28), -(2 ** 28) - 1, 2 ** 32, loop),
  fc.constantFrom(new Array(2), Object.create({ inherited: 1 }), { toJSON: () => [1] }),
  fc.anything({ key: name, maxDepth: 3, withDate: true, withSet: true, withBigInt: true }),
);

it('holds, refuses and fills up as the plain buffer does', () => {
  const pairs = fc.array(fc.tuple(key, value), { maxLength: 60, size: 'max' });
  const property = fc.property(pairs, fc.integer({ min: 100, max: 9000 }), (given, mostBytes) => {
    expect(trace(packedRepresentation(), given, mostBytes)).toEqual(trace(PLAIN, given, mostBytes));
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});

it('agrees with the plain buffer on many keys, also when it is used again', () => {
  const pairs = Array.from({ length: 150_000 }, (_, i) => {
    const number = (i * 7919) % (i % 3 ? 40_009 : 101);
    return [i % 11 ? number.toString(36).repeat(1 + (number % 5)) : number, i % 2 ? i : [i / 8]];
  });
  const [packed, plain] = [packedRepresentation(), PLAIN].map((one) => trace(one, pairs, 9e6));
  expect(plain).toContain('full');
  expect(packed.join('\n') === plain.join('\n')).toBe(true);
});

it('gives a buffer of its own to a script that emits while one is drained', () => {
  const representation = packedRepresentation();
  const first = representation.pairBuffer(1000);
  first.add('a', 1);
  first.add('b', 2);
  const seen = [];
  first.drain({
    handOn: (...group) => seen.push(group, ...trace(representation, [['c', 3]], 1000)),
  });
  expect(seen).toEqual([['a', [1]], '["c",[3]]', ['b', [2]], '["c",[3]]']);
});

it('makes rows that are plain objects, whatever the names', () => {
  const representation = packedRepresentation();
  const property = fc.property(fc.uniqueArray(name), (names) => {
    const columns = names.map((_, i) => [null, i]);
    const row = representation.rowMaker(names)(columns, 1);
    expect(Object.entries(row)).toEqual(Object.entries(PLAIN.rowMaker(names)(columns, 1)));
    expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
  });
  fc.assert(property, { seed: 4, numRuns: 50 });
});

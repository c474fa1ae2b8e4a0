import { expect, test } from 'vitest';
import { Arena, withScratch } from './arena.ts';
import { heap, releaseHeap } from './heap.ts';

test('freed neighbours are used again as one block', () => {
  const arena = new Arena();
  const [first, second, third] = [1, 2, 3, 4].map(() => arena.ints(1000));
  for (const array of [first, third, second]) arena.release(array);
  expect(arena.ints(3000).byteOffset).toBe(first.byteOffset);
  arena.free();
  expect(withScratch((scratch) => scratch.ints(9000).byteOffset)).toBe(first.byteOffset);
});

test('a grown array keeps its values, and is padded with zeros', () => {
  withScratch((scratch) => scratch.ints(100).fill(7));
  withScratch((scratch) => {
    const grown = scratch.grown(scratch.join([Int32Array.of(1), Int32Array.of(2)]), 5);
    expect([...grown]).toEqual([1, 2, 0, 0, 0]);
  });
});

test('arrays outlive the growth of the memory, and only a large memory is given up', () => {
  withScratch((scratch) => {
    const small = scratch.ints(2).fill(5);
    expect(releaseHeap()).toBe(false);
    scratch.octets(200 << 20);
    expect([...small]).toEqual([5, 5]);
    expect(() => scratch.doubles(2 ** 29)).toThrow(/4 GB/);
  });
  expect(releaseHeap()).toBe(true);
  expect(heap().size).toBeLessThan(16 << 20);
});

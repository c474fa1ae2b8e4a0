import { expect, test } from 'vitest';
import { Arena, withScratch } from './arena.ts';
import { vectorKernels } from './vectors/generated/vector.ts';

test('a kernel that reads outside every array traps', () => {
  withScratch((scratch) => {
    const gather = (row) =>
      vectorKernels().gatherInts(scratch.ints(4), Int32Array.of(row), 1, scratch.ints(1));
    gather(3);
    expect(() => gather(1_000_000)).toThrow(WebAssembly.RuntimeError);
  });
});

test('a write past the end of an array is found when it is freed', () => {
  const arena = new Arena('scratch');
  vectorKernels().clear(arena.octets(64), 129);
  expect(() => arena.free()).toThrow(/past the end/);
});

test('a freed array holds garbage, and no kernel takes it', () => {
  const freed = withScratch((scratch) => scratch.ints(2).fill(7));
  expect(freed).not.toContain(7);
  expect(() => vectorKernels().fillSequence(freed, 0, 2)).toThrow(/has been freed/);
});

test('a kernel cannot write to an array outside the heap unnoticed', () => {
  expect(() => vectorKernels().fillSequence(new Int32Array(2), 1, 2)).toThrow(/not in the heap/);
});

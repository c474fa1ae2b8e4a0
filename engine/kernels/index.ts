// The WebAssembly runtime. Each thread has one heap, and every kernel on the thread works in it, so
// what the reader decodes is what expressions and operators read, with no copy between them.
//
// A kernel module is a `NAME.kernel.as.ts` in any folder. The build compiles it, and writes its
// bindings to `generated/NAME.ts` beside it. Memory comes from an `Arena`: start at arena.ts.
// layout.as.ts shows the address space, and checks.ts what the tests' build catches.
export { Arena, ArenaFull, cleared, withScratch } from './arena.ts';
export { heap, releaseHeap } from './heap.ts';
export { TextTable } from './text-table/text-table.ts';
export { vectorKernels } from './vectors/generated/vector.ts';

import { readFileSync } from 'node:fs';
import { copyTo } from '../../columns/bytes.ts';
import { packagePath } from '../../package-path.ts';
import type { Kernel } from './exports.ts';
import { Heap, type Block } from './heap.ts';

const MOST_IDLE_BYTES = 128 << 20;

type RawFunction = (...args: unknown[]) => unknown;

/** Lets a function take arrays. One that is not in the heap is copied there for the call. */
function takingArrays(run: RawFunction, heap: Heap): RawFunction {
  return (...args) => {
    const copies: Block[] = [];
    for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      if (!ArrayBuffer.isView(arg)) continue;
      if (heap.holds(arg)) {
        args[i] = arg.byteOffset;
        continue;
      }
      const block = heap.allocate(arg.byteLength);
      copyTo(arg, heap.buffer, block.address);
      copies.push(block);
      args[i] = block.address;
    }
    const result = run(...args);
    for (const block of copies) heap.free(block);
    return result;
  };
}

let compiled: WebAssembly.Module | undefined;

function load(): { heap: Heap; kernel: Kernel } {
  compiled ??= new WebAssembly.Module(readFileSync(packagePath('dist', 'operators.wasm')));
  const { memory, heapBase, ...functions } = new WebAssembly.Instance(compiled).exports;
  const heap = new Heap(memory as WebAssembly.Memory, (heapBase as () => number)());
  const entries = Object.entries(functions)
    .filter(([, value]) => typeof value === 'function')
    .map(([name, run]) => [name, takingArrays(run as RawFunction, heap)]);
  // The compiler cannot see into a binary; the tests hold the interface to it.
  return { heap, kernel: Object.fromEntries(entries) as Kernel };
}

let instance: ReturnType<typeof load> | undefined;

/** This thread's kernels. An array that one of them writes to must come from an `Arena`. */
export function kernel(): Kernel {
  return (instance ??= load()).kernel;
}

export function heap(): Heap {
  return (instance ??= load()).heap;
}

/**
 * For the end of a run, when no operator is left. The kernels' memory never shrinks, so a large one
 * is given up for a new one. True if so: it goes back to the system at the next garbage collection.
 */
export function releaseOperatorMemory(): boolean {
  const isLarge = instance !== undefined && instance.heap.buffer.byteLength > MOST_IDLE_BYTES;
  if (isLarge) instance = undefined;
  return isLarge;
}

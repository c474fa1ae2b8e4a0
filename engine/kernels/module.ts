// What the generated bindings stand on.
import { readFileSync } from 'node:fs';
import { packagePath } from '../package-path.ts';
import { copyTo } from './bytes.ts';
import { perHeap, type Allocation, type Heap } from './heap.ts';

/** Where a kernel takes a bare address: an array, or a position in the heap. */
export type Address = ArrayBufferView | number;

/** One of a kernel's `@unmanaged` classes, seen from TypeScript. Its fields start as zero. */
export class KernelRecord {
  readonly address: number;
  protected readonly view: DataView;

  constructor(memory: Uint8Array) {
    this.address = memory.fill(0).byteOffset;
    this.view = new DataView(memory.buffer, memory.byteOffset, memory.length);
  }
}

type Export = (...args: unknown[]) => unknown;

/** Lets a function take arrays and records. An array outside the heap is copied in for the call. */
function bound(name: string, run: Export, heap: Heap, isUnsigned: boolean): Export {
  const { checks } = heap;
  return (...args) => {
    let copies: [ArrayBufferView, Allocation][] | undefined;
    for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      if (typeof arg !== 'object') continue;
      if (arg instanceof KernelRecord) args[i] = arg.address;
      if (!ArrayBuffer.isView(arg)) continue;
      if (heap.holds(arg)) {
        checks?.expectLive(arg, name);
        args[i] = arg.byteOffset;
        continue;
      }
      const copy = heap.allocate(arg.byteLength);
      copyTo(arg, heap.buffer, copy.address);
      (copies ??= []).push([arg, copy]);
      args[i] = copy.address;
    }
    const result = run(...args);
    copies?.forEach(([original, copy]) => {
      checks?.expectUnchanged(original, copy, name);
      heap.free(copy);
    });
    return isUnsigned ? (result as number) >>> 0 : result;
  };
}

/**
 * Gives a module's functions, on this thread's heap. An array that one writes to must come from an
 * `Arena`. `unsigned` names those whose result is, and `host` has what the module imports.
 */
export function kernelModule<Exports>(
  name: string,
  unsigned: readonly string[],
  host: WebAssembly.ModuleImports = {},
): () => Exports {
  let compiled: WebAssembly.Module | undefined;
  return perHeap((heap) => {
    const path = packagePath('dist', heap.checks ? 'checked' : '', `${name}.wasm`);
    compiled ??= new WebAssembly.Module(readFileSync(path));
    const imports = { env: { memory: heap.memory }, 'host.as': host };
    const { exports } = new WebAssembly.Instance(compiled, imports);
    const functions: Record<string, Export> = {};
    for (const [key, run] of Object.entries(exports)) {
      if (typeof run === 'function')
        functions[key] = bound(key, run as Export, heap, unsigned.includes(key));
    }
    // `Exports` was generated from the same source as the binary.
    return functions as Exports;
  });
}

import { readFileSync } from 'node:fs';
import { packagePath } from './package-path.ts';

const PAGE_BYTES = 2 ** 16;

/** Left after everything, so that a kernel may read and write whole vectors past an end. */
const MARGIN = 64;

interface BaseExports {
  memory: WebAssembly.Memory;
  heapBase(): number;
}

/** An instance of `dist/NAME.wasm`, whose memory is laid out afresh for each piece of work. */
export class WasmKernel<Exports> {
  readonly run: Exports & BaseExports;
  /** Replaced when the memory grows, so not to be held across `allocate` or `put`. */
  bytes: Uint8Array<ArrayBuffer>;
  private top = 0;

  constructor(name: string, imports: WebAssembly.Imports = {}) {
    const module = new WebAssembly.Module(readFileSync(packagePath('dist', `${name}.wasm`)));
    // The compiler cannot see into a binary; the tests hold the interface to it.
    this.run = new WebAssembly.Instance(module, imports).exports as unknown as Exports &
      BaseExports;
    this.bytes = new Uint8Array(this.run.memory.buffer);
    this.clear();
  }

  clear(): void {
    this.top = this.run.heapBase();
  }

  /** The address of so many bytes, which hold whatever they held before. */
  allocate(size: number): number {
    const address = Math.ceil(this.top / MARGIN) * MARGIN;
    this.top = address + size + MARGIN;
    if (this.top > this.bytes.length) {
      this.run.memory.grow(Math.ceil((this.top - this.bytes.length) / PAGE_BYTES));
      this.bytes = new Uint8Array(this.run.memory.buffer);
    }
    return address;
  }

  put({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.allocate(byteLength);
    this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }

  /** A copy, in memory of its own. */
  take(address: number, size: number): Uint8Array<ArrayBuffer> {
    const copy = new Uint8Array(Buffer.allocUnsafeSlow(size).buffer, 0, size);
    copy.set(this.bytes.subarray(address, address + size));
    return copy;
  }
}

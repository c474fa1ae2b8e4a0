import { readFileSync } from 'node:fs';
import { copyBytes } from './columns/bytes.ts';
import { packagePath } from './package-path.ts';

const PAGE_BYTES = 2 ** 16;
/** Growing is slow, and pages cost nothing until they are used. */
const SPARE_PAGES = 64;
const ALIGNMENT = 64;
/** Left on both sides of everything, so that a kernel may read and write whole vectors there. */
const MARGIN = 128;

interface BaseExports {
  memory: WebAssembly.Memory;
  heapBase(): number;
}

/** An instance of `dist/NAME.wasm`, whose memory is laid out afresh for each piece of work. */
export class WasmKernel<Exports> {
  readonly run: Exports & BaseExports;
  // Growing the memory replaces these views, so none is held across `allocate` or `put`.
  bytes!: Buffer<ArrayBuffer>;
  words!: Int32Array;
  doubles!: Float64Array;
  private bottom: number;
  private top: number;

  constructor(name: string, imports: WebAssembly.Imports = {}) {
    const module = new WebAssembly.Module(readFileSync(packagePath('dist', `${name}.wasm`)));
    // The compiler cannot see into a binary; the tests hold the interface to it.
    this.run = new WebAssembly.Instance(module, imports).exports as unknown as Exports &
      BaseExports;
    this.bottom = this.top = this.run.heapBase();
    this.renewViews();
  }

  /** Frees all that was allocated, but for what was kept. */
  clear(): void {
    this.top = this.bottom;
  }

  /** The address of so many bytes, which hold whatever they held before. */
  allocate(size: number): number {
    const address = Math.ceil((this.top + MARGIN) / ALIGNMENT) * ALIGNMENT;
    this.top = address + size + MARGIN;
    if (this.top > this.bytes.length) {
      this.run.memory.grow(Math.ceil((this.top - this.bytes.length) / PAGE_BYTES) + SPARE_PAGES);
      this.renewViews();
    }
    return address;
  }

  put({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.allocate(byteLength);
    copyBytes(new Uint8Array(buffer, byteOffset, byteLength), this.bytes, address);
    return address;
  }

  /** A copy, in memory of its own. */
  take(address: number, size: number): Uint8Array<ArrayBuffer> {
    const copy = new Uint8Array(Buffer.allocUnsafeSlow(size).buffer, 0, size);
    copy.set(this.bytes.subarray(address, address + size));
    return copy;
  }

  protected keepAllocated(): void {
    this.bottom = this.top;
  }

  private renewViews(): void {
    const { buffer } = this.run.memory;
    this.bytes = Buffer.from(buffer);
    this.words = new Int32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }
}

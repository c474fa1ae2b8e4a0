import type { Arena } from '../../../kernels/arena.ts';
import { heap } from '../../../kernels/heap.ts';
import { vectorKernels } from '../../../kernels/vectors/generated/vector.ts';
import { csvKernels } from './generated/csv.ts';
import { BLOCK_BYTES, Result } from './shared.as.ts';

/** Decoders read whole vectors on both sides of a value. */
const MARGIN = 128;

/** One reader's memory in the thread's heap. Positions in it are addresses. */
export class CsvWorkspace {
  readonly run = csvKernels();
  /** Room for one block: at worst every byte ends a row. */
  readonly separators: number;
  readonly spans: number;
  /** Where decoders write. */
  values: number;
  readonly nulls: number;
  readonly rejected: number;

  private readonly heap = heap();
  private readonly results = this.run.resultsAddress() / 4;

  constructor(readonly arena: Arena) {
    this.separators = this.allocate(BLOCK_BYTES * 4);
    this.spans = this.allocate(BLOCK_BYTES * 8);
    this.values = this.allocate(BLOCK_BYTES * 8);
    this.nulls = this.allocate(BLOCK_BYTES);
    this.rejected = this.allocate(BLOCK_BYTES * 4);
    this.run.setOutputs(this.values, this.nulls, this.rejected);
  }

  get bytes(): Buffer {
    return this.heap.bytes;
  }

  get words(): Uint32Array {
    return this.heap.words;
  }

  get doubles(): Float64Array {
    return this.heap.doubles;
  }

  /** The address of so many bytes, which hold whatever they held before. */
  allocate(bytes: number): number {
    return this.arena.octets(bytes + MARGIN * 2).byteOffset + MARGIN;
  }

  /** Has decoders write to `address` while `work` runs. */
  writingAt<Value>(address: number, work: () => Value): Value {
    const usual = this.values;
    this.run.setOutputs((this.values = address), this.nulls, this.rejected);
    try {
      return work();
    } finally {
      this.run.setOutputs((this.values = usual), this.nulls, this.rejected);
    }
  }

  result(slot: Result): number {
    return this.words[this.results + slot]!;
  }

  /** Readies the outputs for a decoder. */
  clearOutputs(rows: number): void {
    vectorKernels().clear(this.nulls, rows);
    for (let slot = Result.Traits; slot <= Result.Rejected; slot++)
      this.words[this.results + slot] = 0;
  }

  markMissing(row: number): void {
    this.bytes[this.nulls + row] = 1;
    this.words[this.results + Result.Missing]!++;
  }
}

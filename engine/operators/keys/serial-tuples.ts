import type { Column } from '../../columns/batch.ts';
import type { Arena } from '../../kernels/arena.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { Lanes, type NumberingEncoder } from './words.ts';

/** For a key of one column with no NULL so far, whose encoder already numbers the values. */
export class SerialTuples {
  constructor(private readonly encoder: NumberingEncoder) {}

  get size(): number {
    return this.encoder.size;
  }

  reserve(size: number): void {
    this.encoder.reserve(size);
  }

  lookUp(column: Column, ids: Int32Array, add: boolean, scratch: Arena): void {
    this.encoder.number(column, ids, add, scratch);
    if (column.nulls) operatorKernels().skipRows(ids, column.nulls, 1, ids.length, ids);
  }

  /** The tuples by their numbers. */
  lanes(arena: Arena): Lanes {
    const lanes = new Lanes(1, this.size, arena);
    this.encoder.numbered(lanes.lane(0));
    return lanes;
  }
}

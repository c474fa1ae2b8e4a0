import type { Batch, Column } from '../../columns/batch.ts';
import { takeBatch, takeInts } from '../../columns/select.ts';
import { positionsOf } from '../arrays.ts';
import { pickColumns } from '../batches.ts';
import { KeyTable } from '../keys/key-table.ts';
import type { Accumulator } from './accumulator.ts';
import { addRows } from './call-input.ts';
import type { Layout } from './layout.ts';

/** Groups in memory: their keys, and an accumulator for each call. */
export class GroupTable {
  private readonly keys: KeyTable;

  constructor(
    private readonly layout: Layout,
    private readonly accumulators: readonly Accumulator[],
    memoryBytes: number,
  ) {
    this.keys = new KeyTable(layout.keyTypes, memoryBytes);
    for (const accumulator of accumulators) accumulator.reserve(this.size);
  }

  get size(): number {
    return this.keys.size;
  }

  get bytes(): number {
    return this.accumulators.reduce((sum, { bytes }) => sum + bytes, this.keys.bytes);
  }

  /** Takes in rows or states. */
  add(batch: Batch): void {
    this.accumulate(batch, this.keys.add(pickColumns(batch, this.layout.keys)));
  }

  /** Takes in what belongs to groups that are here already, and gives back the rest. */
  addToKnownGroups(batch: Batch): Batch {
    const groups = this.keys.find(pickColumns(batch, this.layout.keys));
    const isKnown = new Uint8Array(batch.length);
    for (let row = 0; row < groups.length; row++) isKnown[row] = +(groups[row]! >= 0);
    const known = positionsOf(isKnown, 1);
    if (known.length === 0) return batch;
    this.accumulate(takeBatch(batch, known), takeInts(groups, known));
    return takeBatch(batch, positionsOf(isKnown, 0));
  }

  states(): Batch {
    const { size } = this;
    const columns = this.accumulators.flatMap((accumulator) => accumulator.states(size));
    const padding: Column = { kind: 'boolean', values: new Uint8Array(size), nulls: null };
    return this.withKeys(this.layout.isPadded ? [...columns, padding] : columns);
  }

  results(): Batch {
    return this.withKeys(this.accumulators.map((accumulator) => accumulator.results(this.size)));
  }

  private withKeys(columns: Column[]): Batch {
    return { length: this.size, columns: [...this.keys.takeKeys(), ...columns] };
  }

  private accumulate(batch: Batch, groups: Int32Array): void {
    const { calls, stateStarts } = this.layout;
    const holdsStates = this.layout.holdsStates(batch);
    this.accumulators.forEach((accumulator, i) => {
      accumulator.reserve(this.size);
      if (!holdsStates) addRows(accumulator, calls[i]!, batch, groups);
      else accumulator.merge(groups, batch.columns.slice(stateStarts[i], stateStarts[i + 1]));
    });
  }
}

import { totalBytes } from '../../formats/source.ts';
import type { PersistedData } from '../../model/events.ts';
import type { Query } from '../../plan/logical/logical.ts';
import { nodesOf } from '../../plan/logical/traversal.ts';
import type { Fragment } from '../../plan/physical/fragment.ts';
import type { Execution } from '../backend.ts';
import { bytesInMemory, totalRows } from './blocks.ts';
import type { Exchanges } from './exchange.ts';

/** Tells a run's events what is kept of the `persist` nodes that have a label. */
export class PersistedList {
  private readonly told = new Map<number, PersistedData>();

  constructor(
    private readonly exchanges: Exchanges,
    private readonly emit: Execution['emit'],
  ) {}

  /** For a query that has just run. */
  add({ root, subqueries }: Query, persisted: ReadonlyMap<number, Fragment>): void {
    for (const node of [root, ...subqueries].flatMap((plan) => nodesOf(plan))) {
      if (node.kind !== 'persist' || !node.label || this.told.has(node.key)) continue;
      const source = persisted.get(node.key)?.source;
      if (source?.kind !== 'exchange') continue;
      const blocks = this.exchanges.blocks(source.from);
      const partitions = this.exchanges.results(source.from).length;
      const memoryBytes = bytesInMemory(blocks);
      const data = {
        id: -node.key,
        name: node.label,
        kept: partitions,
        partitions,
        rows: totalRows(blocks),
        memoryBytes,
        diskBytes: totalBytes(blocks) - memoryBytes,
      };
      this.told.set(node.key, data);
      this.emit({ type: 'persisted', ...data });
    }
  }

  drop(key: number): void {
    const data = this.told.get(key);
    this.told.delete(key);
    if (data)
      this.emit({ type: 'persisted', ...data, kept: 0, rows: 0, memoryBytes: 0, diskBytes: 0 });
  }
}

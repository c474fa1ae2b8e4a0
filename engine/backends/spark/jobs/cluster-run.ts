import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Batch, Value } from '../../../columns/batch.ts';
import { BlockFile } from '../../../formats/stored/block-file.ts';
import {
  saveTable,
  type BlockLocation,
  type StoredTable,
} from '../../../formats/stored/stored-table.ts';
import { batchRows } from '../../../columns/values.ts';
import type { SqlType, SqlField } from '../../../model/sql-type.ts';
import { StagelightError } from '../../../model/errors.ts';
import type { Notice } from '../../../model/notice.ts';
import { formatSize } from '../../../model/size.ts';
import type { Execution } from '../../backend.ts';
import { decodeArrow } from '../arrow/decode.ts';
import { collect, sql, type Relation } from '../connect/plans.ts';
import type { SparkSession } from '../connect/session.ts';
import type { Staging } from '../data/staging.ts';
import type { SparkHost } from '../host.ts';
import type { Monitor } from '../metrics/monitor.ts';
import type { Views } from '../sql/views.ts';

/** What each kind of job runs its SQL through, once the tables are in place. */
export class ClusterRun {
  constructor(
    readonly execution: Execution,
    readonly host: SparkHost,
    readonly session: SparkSession,
    readonly monitor: Monitor,
    readonly views: Views,
    readonly staging: Staging,
  ) {}

  /** `label` names the stages that the statement runs. */
  command(statement: string, label?: string): Promise<void> {
    return this.session.run(collect(sql(statement)), this.monitor.watch(label));
  }

  async *batches(relation: Relation, types: SqlType[], label?: string): AsyncGenerator<Batch> {
    for await (const stream of this.session.rows(relation, this.monitor.watch(label))) {
      yield* decodeArrow(stream, types);
    }
  }

  /** For results that are known to be small. */
  async rows(query: string, types: SqlType[], label?: string): Promise<Value[][]> {
    const batches: Value[][][] = [];
    for await (const batch of this.batches(sql(query), types, label))
      batches.push(batchRows(batch));
    return batches.flat();
  }

  /** Streams batches to disk as the result `name`. */
  async store(
    name: string,
    fields: SqlField[],
    batches: AsyncIterable<Batch>,
  ): Promise<StoredTable> {
    const { resultBytes } = this.host.limits;
    const folder = join(this.execution.folder, name);
    mkdirSync(folder, { recursive: true });
    const file = new BlockFile(folder, 'part-0.columns');
    const blocks: BlockLocation[] = [];
    try {
      for await (const batch of batches) {
        const block = file.append(batch);
        blocks.push(block);
        if (block.offset + block.bytes <= resultBytes) continue;
        throw new StagelightError(
          'limit-exceeded',
          `The result is over the limit of ${formatSize(resultBytes)}. Write it to a folder on the cluster instead.`,
        );
      }
    } finally {
      file.close();
    }
    return saveTable(folder, fields, [blocks]);
  }

  storeQuery(
    name: string,
    fields: SqlField[],
    query: string,
    label?: string,
  ): Promise<StoredTable> {
    const types = fields.map(({ type }) => type);
    return this.store(name, fields, this.batches(sql(query), types, label));
  }

  notice(notice: Notice): void {
    this.execution.emit({ type: 'notice', notice });
  }
}

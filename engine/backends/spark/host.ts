import type { InputTable } from '../../formats/index.ts';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import type { Limits } from '../../model/limits.ts';
import type { Notice } from '../../model/notice.ts';

/** What the Spark back end needs from the engine around it. */
export interface SparkHost {
  limits: Limits;
  scratchFolder: string;
  /** Confirms a text table's reading on the local workers, and gives all of its columns. */
  materialize(
    table: InputTable,
    signal: AbortSignal,
  ): Promise<{ table: InputTable; stored: StoredTable; notices: Notice[] }>;
}

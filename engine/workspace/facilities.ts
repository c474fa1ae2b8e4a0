import type { SparkOptions } from '../model/spark.ts';
import type { Engine } from '../jobs/runner/engine.ts';
import type { Catalogue } from './catalogue.ts';
import type { DataFolder } from './data-folder.ts';
import type { Queue } from './queue.ts';

/** What the parts of a workspace share. */
export interface Facilities {
  folder: DataFolder;
  catalogue: Catalogue;
  engine: Engine;
  queue: Queue;
  spark: SparkOptions;
  trustScripts: boolean;
  allowPython: boolean;
  /** Aborts when the workspace begins to close. */
  closing: AbortSignal;
}

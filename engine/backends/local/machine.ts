import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DEFAULT_LIMITS, type Limits } from '../../model/limits.ts';
import { Resources } from '../../resources/index.ts';
import { machineMemory } from '../../resources/machine-memory.ts';
import { ColumnCache } from './column-cache.ts';
import { tuneForManyRuns } from './optimizer-budget.ts';
import { WorkerPool } from './worker-pool.ts';

export interface MachineOptions {
  /** Where temporary files go; the system's folder if unstated. */
  scratchFolder?: string;
  /** Where cached columns go once they outgrow memory; among the temporary files if unstated. */
  cacheFolder?: string;
  /** Memory for cached columns, and an eighth of the disk for them. 0 turns the cache off. */
  cacheBytes?: number;
  /** The memory that overlapping runs share, and the budget of a run that states none. */
  memoryBytes?: number;
  limits?: Partial<Limits>;
}

const DEFAULT_CACHE_BYTES = Math.min(machineMemory() / 4, 4 * 2 ** 30);
const DISK_PER_MEMORY = 8;

/** What all sessions of an engine share. */
export class Machine {
  readonly pool = new WorkerPool();
  readonly resources: Resources;
  readonly cache: ColumnCache | undefined;
  readonly limits: Limits;
  readonly scratchFolder: string;
  private foldersMade = 0;

  constructor(options: MachineOptions = {}) {
    const { scratchFolder: parent = tmpdir(), cacheBytes = DEFAULT_CACHE_BYTES } = options;
    mkdirSync(parent, { recursive: true });
    const scratchFolder = (this.scratchFolder = mkdtempSync(join(parent, 'stagelight-')));
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    this.resources = new Resources({
      memoryBytes: options.memoryBytes,
      cacheBytes,
      scratchFolder,
      scratchBytes: options.limits?.scratchBytes,
    });
    if (cacheBytes === 0) return;
    tuneForManyRuns();
    this.cache = new ColumnCache(
      options.cacheFolder ?? join(scratchFolder, 'cache'),
      { memoryBytes: cacheBytes, diskBytes: cacheBytes * DISK_PER_MEMORY },
      this.resources.memory.open(),
      (bytes) => this.pool.dropped(bytes),
    );
  }

  /** A path among the temporary files that nothing else uses. */
  newFolder(purpose = 'folder'): string {
    return join(this.scratchFolder, `${purpose}-${++this.foldersMade}`);
  }

  /** Drops the cached columns that no run is reading. */
  clearCache(): void {
    this.cache?.trim({ memoryBytes: 0, diskBytes: 0 });
  }

  async close(): Promise<void> {
    await this.pool.close();
    this.clearCache();
    rmSync(this.scratchFolder, { recursive: true, force: true });
  }
}

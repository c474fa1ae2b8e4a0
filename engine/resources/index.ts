// The engine's memory and scratch disk: one pool of each, for all operators, workers and runs.
//
// Whoever holds bytes reserves them on an account first. Memory that is refused sends data to disk,
// and disk that is refused ends the run with an error that names the limit. The main thread owns
// every account, so it takes back what a killed worker had reserved.
//
// A run also has a budget, which it divides beforehand (budget.ts). The pool has room for all of one
// run's shares, so a run that is alone is never refused, and spills at the same points every time.
import { statfsSync } from 'node:fs';
import { StagelightError } from '../model/errors.ts';
import { DEFAULT_LIMITS } from '../model/limits.ts';
import { formatSize } from '../model/size.ts';
import { reservedBytes } from './budget.ts';
import { machineMemory } from './machine-memory.ts';
import { Pool, type Account } from './pool.ts';

export interface Accounts {
  memory: Account;
  disk: Account;
}

export interface ResourceOptions {
  /** The budget of a run that states none. */
  memoryBytes?: number;
  /** Room in the memory pool for the column cache. */
  cacheBytes: number;
  scratchFolder: string;
  /** Unstated, it follows the room on the disk. */
  scratchBytes?: number;
}

export class Resources {
  readonly memory = new Pool(0);
  readonly disk = new Pool(0);
  private readonly usualBudget: number;
  /** Of the runs under way. */
  private readonly budgets: number[] = [];

  constructor(private readonly options: ResourceOptions) {
    this.usualBudget = options.memoryBytes ?? machineMemory() / 2;
  }

  /** Sizes the pools for one more run, which calls `leave` at its end. */
  admit(budget = this.usualBudget): { budget: number; leave: () => void } {
    const { budgets } = this;
    budgets.push(budget);
    this.sizeMemory();
    this.disk.resize(this.options.scratchBytes ?? this.scratchRoom());
    const leave = () => {
      budgets.splice(budgets.indexOf(budget), 1);
      this.sizeMemory();
    };
    return { budget, leave };
  }

  open(): Accounts {
    return { memory: this.memory.open(), disk: this.disk.open() };
  }

  close({ memory, disk }: Accounts): void {
    this.memory.close(memory);
    this.disk.close(disk);
  }

  private sizeMemory(): void {
    const largest = Math.max(this.usualBudget, ...this.budgets);
    this.memory.resize(reservedBytes(largest) + this.options.cacheBytes);
  }

  private scratchRoom(): number {
    const { bavail, bsize } = statfsSync(this.options.scratchFolder);
    return Math.min(DEFAULT_LIMITS.scratchBytes, (bavail * bsize + this.disk.usedBytes) / 2);
  }
}

/** Reserves room for scratch files, or ends the run. */
export function reserveScratch(disk: Account, bytes: number): void {
  if (disk.tryReserve(bytes)) return;
  throw new StagelightError(
    'limit-exceeded',
    `Spill and shuffle files passed the scratch-bytes limit of ${formatSize(disk.capacity)}. ` +
      'Filter or aggregate earlier, check the conditions of joins, or raise the limit.',
  );
}

// Stages that a driver cuts itself, each of whose tasks is one call (see run-call.ts).
import { availableParallelism } from 'node:os';
import type { PlannedStage } from '../../model/events.ts';
import type { PartitionCall } from '../../plan/logical/logical.ts';
import type { Stage } from '../../plan/physical/stage.ts';
import { blocksShare, operatorShare } from '../../resources/budget.ts';
import { BlockWriter, type Block } from './blocks.ts';
import { StageRun, type JobScope } from './stage-run.ts';
import type { TaskResult } from './task.ts';

const KEPT = { kind: 'keep' } as const;

export class CallStages {
  private files = 0;
  private started: Promise<void> | undefined;

  constructor(
    private readonly scope: JobScope,
    /** Gives the first of so many ids in a row. */
    readonly newIds: (count: number) => number,
  ) {}

  /** The run's memory budget. */
  get budget(): number {
    return this.scope.budget;
  }

  /** A folder that goes with the session. It may not exist yet. */
  get scratch(): string {
    return this.scope.scratch;
  }

  /** What one holder of records may take. It is the same for any number of workers up to the cores. */
  get taskBytes(): number {
    const workers = Math.max(availableParallelism(), this.scope.executors.ids.length);
    return operatorShare(this.budget, workers, 2);
  }

  announce(stages: PlannedStage[]): void {
    this.scope.execution.emit({ type: 'stages-planned', stages, discarded: [] });
  }

  /** The results' blocks last until they are dropped, or the session ends. */
  async run(id: number, calls: PartitionCall[]): Promise<TaskResult[]> {
    const stage: Stage = {
      id,
      name: '',
      source: { kind: 'exchange', from: [] },
      steps: [],
      sides: [],
      subqueries: new Map(),
      output: KEPT,
      fields: [],
      operators: [],
    };
    await (this.started ??= this.scope.executors.start());
    const run = new StageRun(stage, this.scope, () => 0);
    try {
      await run.finish(calls.map((call) => ({ source: { kind: 'call', call } })));
    } catch (error) {
      run.dropAll();
      throw error;
    }
    return this.scope.exchanges.take(id);
  }

  /** The driver's own bytes, as blocks that are dropped together. */
  hold(parts: Uint8Array[], rowsOf: (part: number) => number): Block[] {
    const { exchanges, scratch } = this.scope;
    const memoryBytes = blocksShare(this.budget) - exchanges.accounts.memory.bytes;
    const placement = { memoryBytes, folder: scratch, file: `driver-${++this.files}` };
    const writer = new BlockWriter(placement, exchanges.accounts);
    try {
      return parts.map((part, i) => writer.writeBytes(part, rowsOf(i)));
    } finally {
      writer.close();
    }
  }

  /** Takes all the blocks of one writer at once, since they may share a file. */
  drop(blocks: Block[]): void {
    this.scope.exchanges.drop(KEPT, [{ buckets: [blocks] }]);
  }
}

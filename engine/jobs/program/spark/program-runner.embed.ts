// The process that Spark pipes a partition through. It needs nothing but Node.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StandardStreams } from '../../script/harness/standard-streams.ts';
import type { Partition } from '../protocol.ts';
import { hostOver, type Request, type TaskStore } from '../task-host.ts';
import { ChunkedTasks } from '../typescript/chunker.ts';
import { consoleOf } from '../typescript/runtime.ts';
import { trustedRuntime } from '../typescript/trusted.ts';
import { ACCOUNT, broadcastInput, ORDER, partsIn, spellParts } from './rows.ts';
import type { Account, Order } from './rows.ts';

/** Queues of rows in a file, since a task may read its inputs in any order. */
class Spool {
  private readonly descriptor: number;
  private readonly queues = new Map<string, [at: number, length: number][]>();
  private size = 0;

  constructor() {
    const folder = fs.mkdtempSync(join(tmpdir(), 'stagelight-task-'));
    this.descriptor = fs.openSync(join(folder, 'spool'), 'w+');
    // The file then goes with the process, however that ends.
    fs.rmSync(folder, { recursive: true });
  }

  add(queue: string, parts: string): void {
    fs.appendFileSync(this.descriptor, parts, 'latin1');
    if (!this.queues.has(queue)) this.queues.set(queue, []);
    this.queues.get(queue)!.push([this.size, parts.length]);
    this.size += parts.length;
  }

  take(queue: string): Uint8Array[] {
    const [at, length] = this.queues.get(queue)?.shift() ?? [];
    if (at === undefined) return [];
    const text = Buffer.allocUnsafe(length!);
    fs.readSync(this.descriptor, text, 0, text.length, at);
    return partsIn(text.toString('latin1'));
  }
}

class PipedTask implements TaskStore {
  private readonly account: Account = { slots: {}, kept: [], printed: [] };
  readonly printed = this.account.printed;
  private readonly keptSlots = new Map<string, number>();
  private readonly order: Order;
  private readonly code: Uint8Array[];
  private updates: Uint8Array[] = [];
  private rows = 0;

  constructor(
    private readonly task: string,
    private readonly spool: Spool,
    private readonly streams: StandardStreams,
  ) {
    const [order, ...code] = this.read(ORDER);
    this.order = JSON.parse(String(order)) as Order;
    this.code = code;
  }

  run(): void {
    const { program, start } = this.order;
    const tasks = new ChunkedTasks();
    const runtime = trustedRuntime(program, tasks.ask, consoleOf(tasks.ask));
    try {
      tasks.run(runtime, { head: start, parts: this.code }, hostOver(this));
    } catch (error) {
      if (!this.account.failure) throw error;
    }
    this.send(ACCOUNT, [Buffer.from(JSON.stringify(this.account)), ...this.updates]);
  }

  read(input: number): Uint8Array[] {
    return this.spool.take(`input ${input}`);
  }

  unspill(run: number): Uint8Array[] {
    return this.spool.take(`run ${run}`);
  }

  broadcast(id: number): Uint8Array[] {
    return this.read(broadcastInput(id));
  }

  write(slot: number, chunk: Uint8Array, rows: number): void {
    const sizes = (this.account.slots[slot] ??= { rows: 0, bytes: 0 });
    sizes.rows += rows;
    sizes.bytes += chunk.length;
    this.send(slot, [chunk]);
    if (slot > 0 || sizes.bytes <= (this.order.mostBytes ?? Infinity)) return;
    this.account.failure = 'too large';
    throw new Error('The task has written too much.');
  }

  keep(partition: Partition, chunk: Uint8Array | undefined, rows: number): void {
    const key = String(partition);
    const slot = this.keptSlots.get(key) ?? this.order.buckets + this.keptSlots.size;
    this.keptSlots.set(key, slot);
    if (chunk) this.write(slot, chunk, rows);
    else this.account.kept.push({ slot, partition });
  }

  spill(run: number, chunk: Uint8Array): void {
    this.spool.add(`run ${run}`, spellParts([chunk]));
  }

  finish(_: Request<'done'>, updates: Uint8Array | undefined): void {
    this.updates = updates ? [updates] : [];
  }

  fail(failure: Request<'failed'>): void {
    this.account.failure = failure;
  }

  private send(slot: number, parts: Uint8Array[]): void {
    this.streams.writeLine([this.task, slot, this.rows++, spellParts(parts)].join('\t'));
  }
}

export function run(): void {
  const streams = new StandardStreams(fs);
  const spools = new Map<string, Spool>();
  for (let lines; (lines = streams.readLines()).length > 0;) {
    for (const line of lines) {
      const [task, input, parts = ''] = line.split('\t') as [string, string, string?];
      if (!spools.has(task)) spools.set(task, new Spool());
      spools.get(task)!.add(`input ${input}`, parts);
    }
  }
  for (const [task, spool] of spools) new PipedTask(task, spool, streams).run();
  streams.flush();
}

// Answers what a task's library asks, over a store: a worker's blocks, or rows in a pipe on Spark.
import type { TaskHost } from './language.ts';
import type { Partition, Stream, TaskRequest } from './protocol.ts';

export type Request<Op> = Extract<TaskRequest, { op: Op }>;

export interface TaskStore {
  /** What the task has printed, which counts only once the task does. */
  readonly printed: [Stream, string][];
  /** These three give an answer's parts, or none at the end. */
  read(input: number): Uint8Array[];
  unspill(run: number): Uint8Array[];
  broadcast(id: number): Uint8Array[];
  write(bucket: number, chunk: Uint8Array, rows: number): void;
  /** Without a chunk, the partition is complete. */
  keep(partition: Partition, chunk: Uint8Array | undefined, rows: number): void;
  spill(run: number, chunk: Uint8Array): void;
  finish(done: Request<'done'>, updates: Uint8Array | undefined): void;
  fail(failure: Request<'failed'>): void;
}

const MOST_PRINTED = 16 * 2 ** 20;
const MOST_RUNS = 10_000;
const CUT = 'The task printed more than this.\n';

const sizes = new WeakMap<object, number>();

function addPrinted(printed: [Stream, string][], said: { stream: Stream; text: string }): void {
  const last = printed.at(-1);
  if (last?.[1] === CUT) return;
  const text = String(said.text);
  const size = (sizes.get(printed) ?? 0) + text.length;
  sizes.set(printed, size);
  if (size > MOST_PRINTED || printed.length > MOST_RUNS) printed.push(['stderr', CUT]);
  else if (last?.[0] === said.stream) last[1] += text;
  else printed.push([said.stream === 'stdout' ? 'stdout' : 'stderr', text]);
}

export function hostOver(store: TaskStore): TaskHost {
  return ({ head, parts: [part] }) => {
    switch (head.op) {
      case 'read':
        return store.read(head.input);
      case 'unspill':
        return store.unspill(head.run);
      case 'broadcast':
        return store.broadcast(head.id);
      case 'write':
        store.write(head.bucket, part!, +head.rows);
        break;
      case 'keep':
        store.keep([head.step, head.partition], part, +head.rows);
        break;
      case 'spill':
        store.spill(head.run, part!);
        break;
      case 'print':
        addPrinted(store.printed, head);
        break;
      case 'done':
        store.finish(head, part);
        break;
      case 'failed':
        store.fail(head);
    }
    return [];
  };
}

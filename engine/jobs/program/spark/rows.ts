// What goes through the pipe between Spark and a task's process: a line for each row, with tabs between
// its values. A row's last value is its parts, each in Base64, with commas between.
//
//   in:   task, input, parts            sorted by task, and within an input in its order
//   out:  task, slot, sequence, parts   a slot is a bucket, or after those a partition that was kept
import type { Program } from '../language.ts';
import type { Partition, Stream, TaskRequest, TaskStart } from '../protocol.ts';

/** The input whose one row is the task's order, as JSON, and then its functions. */
export const ORDER = -1;
export const broadcastInput = (id: number) => ORDER - 1 - id;
/** The slot whose one row is the task's account, as JSON, and then its accumulator updates. */
export const ACCOUNT = -1;

export interface Order {
  program: Program;
  start: TaskStart;
  buckets: number;
  mostBytes?: number;
}

export interface Account {
  slots: Record<number, { rows: number; bytes: number }>;
  kept: { slot: number; partition: Partition }[];
  printed: [Stream, string][];
  failure?: Extract<TaskRequest, { op: 'failed' }> | 'too large';
}

export const spellParts = (parts: Uint8Array[]) =>
  parts
    .map((part) => Buffer.from(part.buffer, part.byteOffset, part.length).toString('base64'))
    .join();

export const partsIn = (text = '') => text.split(',').map((part) => Buffer.from(part, 'base64'));

// Runs operators as a task would, with batches that go through the codec wherever they rest.
import type { Batch } from '../../engine/columns/batch.ts';
import { decodeBatch, encodeBatch } from '../../engine/columns/codec.ts';
import { batchRows } from '../../engine/columns/values.ts';
import { createOperator, hashPartitioner, STOP } from '../../engine/operators/index.ts';

export function store(batch: Batch) {
  const block = encodeBatch(batch);
  return { rows: batch.length, bytes: block.length, load: () => decodeBatch(block) };
}

export function createTask({ memoryBytes = 2 ** 30, side = [] } = {}) {
  const task = {
    memoryBytes,
    resultBytes: 2 ** 35,
    reserve: () => ({ cover: () => true }),
    spills: 0,
    combined: [],
    spill: (batch) => (task.spills++, store(batch)),
    side: () => ({ batches: side.map(store) }),
    reuse: (_, build) => build(),
    recordCombiner: (rowsIn, rowsOut) => task.combined.push({ rowsIn, rowsOut }),
  };
  return task;
}

export function collector() {
  const sink = {
    batches: [],
    finished: 0,
    push: (batch) => void sink.batches.push(batch),
    finish: () => void sink.finished++,
  };
  return sink;
}

export function feed(sink, batches) {
  try {
    for (const batch of batches) sink.push(batch);
    sink.finish();
  } catch (thrown) {
    if (thrown !== STOP) throw thrown;
  }
}

export function runStep(step, batches, task = createTask()) {
  const output = collector();
  feed(createOperator(step, output, task), batches);
  if (output.finished !== 1) throw new Error(`The next sink finished ${output.finished} times.`);
  return output.batches;
}

/** Each map task's batches, as each of `count` reduce tasks would get them. */
export function shuffle(outputs, keys, count, task = createTask()) {
  const buckets = Array.from({ length: count }, collector);
  for (const batches of outputs) feed(hashPartitioner(keys, buckets, task), batches);
  return buckets.map(({ batches }) => batches.map((batch) => store(batch).load()));
}

export const rowsOf = (batches) => batches.flatMap(batchRows);

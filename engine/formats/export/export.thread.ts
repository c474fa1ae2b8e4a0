import { workerData } from 'node:worker_threads';
import { exportTable } from './formats.ts';
import { answerWith } from '../writing/thread-calls.ts';

const chunks = exportTable(...(workerData as Parameters<typeof exportTable>))[
  Symbol.asyncIterator
]();

// One chunk for each request, and none at the end.
answerWith(async () => {
  const next = await chunks.next();
  return next.done ? [] : [next.value];
});

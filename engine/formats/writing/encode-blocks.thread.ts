import { workerData } from 'node:worker_threads';
import type { BlockLocation } from '../stored/stored-table.ts';
import { encodeBlock, type RowEncoding } from './text-rows.ts';
import { answerWith } from './thread-calls.ts';

answerWith((block: BlockLocation) => [...encodeBlock(workerData as RowEncoding, block)]);

import { parentPort, workerData } from 'node:worker_threads';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import { matchTables } from './match-tables.ts';

const { expected, actual } = workerData as Record<'expected' | 'actual', StoredTable>;
parentPort!.postMessage(matchTables(expected, actual));

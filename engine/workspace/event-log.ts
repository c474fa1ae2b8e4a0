import { appendFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { RunEvent } from '../model/events.ts';
import { isMissing } from './disk.ts';

/** Events are written in batches, so a run of thousands of tasks wakes its readers only so often. */
const FLUSH_MS = 20;
const READ_BYTES = 64 * 1024;
const LINE_FEED = 0x0a;

/**
 * The writing end of a run's log. Readers go to the file, each at its own pace, so a slow one costs
 * no memory and holds nobody up, and none sees an event that a crash could take back.
 */
export class EventLog {
  closed = false;
  private bytes = 0;
  private pending = '';
  private broken = false;
  private timer: NodeJS.Timeout | undefined;
  private readonly waiters = new Set<() => void>();

  constructor(
    private readonly path: string,
    private readonly onError: (error: unknown) => void,
  ) {}

  append(event: RunEvent): void {
    if (this.broken || this.closed) return;
    this.pending += `${JSON.stringify(event)}\n`;
    this.timer ??= setTimeout(() => this.flush(), FLUSH_MS);
  }

  flush(): void {
    clearTimeout(this.timer);
    const batch = Buffer.from(this.pending);
    [this.timer, this.pending] = [undefined, ''];
    if (batch.length === 0) return;
    try {
      appendFileSync(this.path, batch);
    } catch (error) {
      // The file may end in half a line now, so nothing more can follow.
      this.broken = true;
      return this.onError(error);
    }
    this.bytes += batch.length;
    this.wake();
  }

  close(): void {
    this.closed = true;
    this.wake();
  }

  /** Resolves once the file is longer than `offset`, the log is closed, or the signal aborts. */
  grown(offset: number, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      if (this.bytes > offset || this.closed || signal?.aborted) return resolve();
      const waiter = () => {
        this.waiters.delete(waiter);
        signal?.removeEventListener('abort', waiter);
        resolve();
      };
      this.waiters.add(waiter);
      signal?.addEventListener('abort', waiter);
    });
  }

  private wake(): void {
    for (const waiter of this.waiters) waiter();
  }
}

/** Opens the file for each read, so that a reader who has stalled keeps no file open. */
async function readAt(path: string, position: number): Promise<Buffer> {
  try {
    const handle = await open(path);
    const { buffer, bytesRead } = await handle
      .read({ buffer: Buffer.allocUnsafe(READ_BYTES), position })
      .finally(() => handle.close());
    return buffer.subarray(0, bytesRead);
  } catch (error) {
    if (isMissing(error)) return Buffer.alloc(0);
    throw error;
  }
}

/** A log's whole lines, in batches. With `live`, it follows the log until that is closed. */
export async function* readLines(path: string, live?: EventLog, signal?: AbortSignal) {
  let offset = 0;
  let rest = Buffer.alloc(0);
  while (!signal?.aborted) {
    await live?.grown(offset, signal);
    const complete = live?.closed ?? true;
    const chunk = await readAt(path, offset);
    if (chunk.length === 0 && complete) return;
    offset += chunk.length;
    const text = Buffer.concat([rest, chunk]);
    const end = text.lastIndexOf(LINE_FEED);
    rest = text.subarray(end + 1);
    if (end >= 0) yield text.toString('utf8', 0, end).split('\n');
  }
}

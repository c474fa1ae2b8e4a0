// Loaded before a Node contender: prints its account, with its peak memory, as it exits.
import { existsSync, readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

/** Linux's `maxRSS` starts from the parent's, so there the process's own high-water mark is used. */
function peakKilobytes(): number {
  if (!existsSync('/proc/self/status')) return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))![1]);
}

if (isMainThread) {
  process.on('exit', () =>
    writeSync(1, `${JSON.stringify({ peakBytes: peakKilobytes() * 1024 })}\n`),
  );
}

import { totalmem } from 'node:os';

/** The memory that this process may use: the machine's, or less inside a container with a limit. */
export function machineMemory(): number {
  // Without a limit this is 0, undefined or about 2^64, depending on the version of Node.
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

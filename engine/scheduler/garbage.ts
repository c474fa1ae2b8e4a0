import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

let collect: (() => void) | undefined;

/**
 * Shared memory is freed only once every thread that saw it has collected its garbage, and V8 does
 * not count it when deciding to collect. So after dropping a lot of it, each thread is asked to.
 */
export function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString('--expose-gc');
    // The flag is the whole process's, and only new contexts get the function.
    collect = runInNewContext('gc') as () => void;
  }
  collect();
}

export const GARBAGE_WORTH_COLLECTING = 64 * 2 ** 20;

let collect: (() => void) | undefined;

/**
 * Shared memory is freed only once every thread that saw it has collected its garbage, and V8 does
 * not count it when deciding to collect. So after dropping a lot of it, each thread is asked to.
 */
export function collectGarbage(): void {
  if (!collect) {
    process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
    // The flag is the whole process's, and only new contexts get the function.
    collect = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
  }
  collect();
}

const MOST_KEPT = 2 ** 16;

let kept = [null];

/**
 * An array of nulls. V8 lays out an array by what it has held, and compiles a function again for
 * each layout that it meets. This one holds anything, so it never changes.
 */
export function blankArray<Item>(length: number): (Item | null)[] {
  let nulls = kept;
  while (nulls.length < length) {
    nulls = nulls.concat(nulls);
    if (nulls.length <= MOST_KEPT) kept = nulls;
  }
  return nulls.slice(0, length);
}

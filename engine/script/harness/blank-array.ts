const NULLS = Array.from({ length: 256 }, () => null);

/**
 * An array of nulls. V8 lays out an array by what it has held, and compiles a function again for
 * each layout that it meets. This one holds anything, so it never changes.
 */
export function blankArray<Item>(length: number): (Item | null)[] {
  if (length <= NULLS.length) return NULLS.slice(0, length);
  const array = NULLS.slice();
  while (array.length < length) array.push(null);
  return array;
}

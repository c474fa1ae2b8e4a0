// Keys are equal, hashed and ordered by value.
import { ProgramError, shown } from './link.ts';

/** Equal for equal keys, and for no others. */
export function keyText(key: unknown): string {
  if (typeof key === 'string') return `"${key.length}:${key}`;
  if (typeof key === 'function' || typeof key === 'symbol')
    throw new ProgramError(`A ${typeof key} cannot be a key.`);
  if (typeof key !== 'object' || key === null) return `${String(key)},`;
  if (Array.isArray(key)) {
    let text = '[';
    for (let i = 0; i < key.length; i++) text += keyText(key[i]);
    return `${text}]`;
  }
  if (key instanceof Date) return `@${key.getTime()},`;
  if (key instanceof RegExp) return `/${keyText(String(key))}`;
  if (ArrayBuffer.isView(key)) return keyText(Array.from(key as Float64Array));
  const items = key instanceof Set || key instanceof Map ? [...key] : Object.entries(key);
  const kind = key instanceof Set ? 'set' : (key.constructor?.name ?? 'Object');
  return `${kind}{${items.map(keyText).sort().join('')}}`;
}

/** Whole numbers hash to themselves and text as in Java, so both fall into Spark's partitions. */
export function hashOf(key: unknown): number {
  if (typeof key === 'number' && (key | 0) === key) return key | 0;
  const text = typeof key === 'string' ? key : keyText(key);
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (hash * 31 + text.charCodeAt(i)) | 0;
  return hash;
}

const isMissing = (value: unknown) => value === null || value === undefined;
const isNumeric = (value: unknown) => typeof value === 'number' || typeof value === 'bigint';

/** Missing values come first and NaN last. Arrays go item by item. */
export function compareKeys(a: unknown, b: unknown): number {
  const type = typeof a;
  if ((type === typeof b && type !== 'object') || (isNumeric(a) && isNumeric(b))) {
    const [x, y] = [a as number, b as number];
    return x < y ? -1 : x > y ? 1 : +(x !== x) - +(y !== y);
  }
  if (Array.isArray(a) && Array.isArray(b)) {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = compareKeys(a[i], b[i]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  }
  if (isMissing(a) || isMissing(b)) return +isMissing(b) - +isMissing(a);
  if (a instanceof Date && b instanceof Date) return compareKeys(+a, +b);
  throw new ProgramError(
    `${shown(a)} and ${shown(b)} have no order. Sort by numbers, by text, or by arrays of them.`,
  );
}

export type Order = (a: unknown, b: unknown) => number;

export const orderOf = (ascending: boolean): Order =>
  ascending ? compareKeys : (a, b) => compareKeys(b, a);

/** Gives 'string' or 'number' if all the values are that, and none is NaN. */
function kindOf(values: unknown[]): string | undefined {
  const kind = typeof values[0];
  const isPlain = kind === 'string' || kind === 'number';
  return isPlain && values.every((value) => typeof value === kind && value === value)
    ? kind
    : undefined;
}

/** The same order as `orderOf`, with no look at types if these keys, or each of their items, are of one. */
function orderFor(keys: unknown[], ascending: boolean): Order {
  const sign = ascending ? 1 : -1;
  if (kindOf(keys)) return (a, b) => (a! < b! ? -sign : a === b ? 0 : sign);
  const width = Array.isArray(keys[0]) ? keys[0].length : 0;
  const isTuple = (key: unknown): key is unknown[] => Array.isArray(key) && key.length === width;
  if (!keys.every(isTuple) || !keys[0]?.every((_, i) => kindOf(keys.map((key) => key[i]))))
    return orderOf(ascending);
  return (a, b) => {
    for (let i = 0; i < width; i++) {
      const x = (a as number[])[i]!;
      const y = (b as number[])[i]!;
      if (x !== y) return x < y ? -sign : sign;
    }
    return 0;
  };
}

/** Sorts pairs in place by their keys. Ties keep their order. */
export function sortByKeys<P extends [unknown, unknown]>(pairs: P[], ascending: boolean): P[] {
  const order = orderFor(
    pairs.map((pair) => pair[0]),
    ascending,
  );
  return pairs.sort((a, b) => order(a[0], b[0]));
}

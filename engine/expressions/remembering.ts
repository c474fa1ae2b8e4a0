const REMEMBERED = 16_384;

/** Keeps a function's recent results, such as parsed patterns. */
export function remembering<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const known = new Map<Key, Result>();
  return (key) => {
    let result = known.get(key);
    if (result === undefined) {
      if (known.size === REMEMBERED) known.clear();
      known.set(key, (result = compute(key)));
    }
    return result;
  };
}

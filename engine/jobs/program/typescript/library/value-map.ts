import { keyText } from './keys.ts';

const isComposite = (key: unknown) => typeof key === 'object' && key !== null;

/** A `Map` in which `get([1, 2])` finds the key `[1, 2]`. */
export class ValueMap<K, V> extends Map<K, V> {
  readonly #keys = new Map<string, K>();

  override get(key: K): V | undefined {
    return super.get(this.#own(key));
  }

  override has(key: K): boolean {
    return super.has(this.#own(key));
  }

  override set(key: K, value: V): this {
    const own = this.#own(key);
    if (own === key && isComposite(key)) this.#keys.set(keyText(key), key);
    return super.set(own, value);
  }

  override delete(key: K): boolean {
    return super.delete(this.#own(key));
  }

  #own(key: K): K {
    return isComposite(key) ? (this.#keys.get(keyText(key)) ?? key) : key;
  }
}

// It prints as any other map.
Object.defineProperty(ValueMap, 'name', { value: 'Map' });

/** Of a key's values, `merge` is given the earlier first. */
export function mapOf<K, V>(pairs: [K, V][], merge: (a: V, b: V) => V): Map<K, V> {
  const map = pairs.some(([key]) => isComposite(key)) ? new ValueMap<K, V>() : new Map<K, V>();
  for (const [key, value] of pairs)
    map.set(key, map.has(key) ? merge(map.get(key)!, value) : value);
  return map;
}

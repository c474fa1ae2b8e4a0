// The sandbox has these, and Node 20 does not. A program must not stop working because it is trusted.
type KeyOf = (item: unknown, index: number) => unknown;
type Items = Set<unknown>;
/** A `Map` will do as the other set. */
type SetLike = Pick<Items, 'has' | 'keys'>;

function groupBy(items: Iterable<unknown>, keyOf: KeyOf): Map<unknown, unknown[]> {
  const groups = new Map<unknown, unknown[]>();
  let index = 0;
  for (const item of items) {
    const key = keyOf(item, index++);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

function groupByName(items: Iterable<unknown>, keyOf: KeyOf): unknown {
  const groups = groupBy(items, (item, index) => {
    const key = keyOf(item, index);
    return typeof key === 'symbol' ? key : String(key);
  });
  return Object.setPrototypeOf(Object.fromEntries(groups), null);
}

const inBoth = (a: SetLike, b: SetLike) => [...a.keys()].filter((item) => b.has(item));
const onlyIn = (a: SetLike, b: SetLike) => [...a.keys()].filter((item) => !b.has(item));

const SET_METHODS: Record<string, (own: Items, other: SetLike & { size: number }) => unknown> = {
  union: (own, other) => new Set([...own, ...other.keys()]),
  intersection: (own, other) =>
    new Set(own.size <= other.size ? inBoth(own, other) : inBoth(other, own)),
  difference: (own, other) => new Set(onlyIn(own, other)),
  symmetricDifference: (own, other) => new Set([...onlyIn(own, other), ...onlyIn(other, own)]),
  isSubsetOf: (own, other) => onlyIn(own, other).length === 0,
  isSupersetOf: (own, other) => onlyIn(other, own).length === 0,
  isDisjointFrom: (own, other) => inBoth(own, other).length === 0,
};

function provide(owner: object, name: string, value: unknown): void {
  if (name in owner) return;
  Object.defineProperty(owner, name, { value, writable: true, configurable: true });
}

export function provideNewerBuiltIns(): void {
  provide(Map, 'groupBy', groupBy);
  provide(Object, 'groupBy', groupByName);
  for (const [name, method] of Object.entries(SET_METHODS)) {
    provide(Set.prototype, name, function (this: Items, other: Items) {
      if (typeof other?.has === 'function') return method(this, other);
      throw new TypeError(`${name} takes a Set.`);
    });
  }
}

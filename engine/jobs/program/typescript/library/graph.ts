// Any value as JSON, with its sharing and its cycles. An object is a numbered node, and `[n]` refers to
// node n. What is not the language's own data is left to a `Dialect`.
import { ValueMap } from './value-map.ts';

export type Json = null | boolean | number | string | Json[];
export type Node = [kind: string, ...Json[]];
export type Encode = (value: unknown) => Json;
export type Decode = (json: Json) => unknown;

export interface Dialect {
  /** Gives nothing for what it leaves to the graph. It must take or refuse all that is not `isData`. */
  encode(value: object | symbol, isData: boolean, encode: Encode): Node | undefined;
  /** Calls `place` with a value as soon as it exists, if anything inside it may refer back to it. */
  decode(node: Node, decode: Decode, place: <T>(value: T) => T): unknown;
}

type Typed = Float64Array<ArrayBuffer>;

const TYPED = [
  ...[Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array],
  ...[Float32Array, Float64Array, BigInt64Array, BigUint64Array],
] as Float64ArrayConstructor[];
const ERRORS = [Error, TypeError, RangeError, SyntaxError, ReferenceError];
const DATA = new Set<unknown>([
  null,
  ...[Object, Array, Map, ValueMap, Set, Date, RegExp, ...TYPED, ...ERRORS].map(
    (kind) => kind.prototype as unknown,
  ),
]);

/** What a regular expression found: an array that has properties too. */
export const isMatch = (array: unknown[]) => (array as RegExpMatchArray).input !== undefined;

/** An object's own properties, as keys and values in turn. */
export function encodeProperties(object: object, encode: Encode): Json[] {
  const list: Json[] = [];
  for (const [key, value] of Object.entries(object)) list.push(key, encode(value));
  return list;
}

export function decodeProperties<T extends object>(object: T, list: Json[], decode: Decode): T {
  for (let i = 0; i < list.length; i += 2) {
    const value = decode(list[i + 1]!);
    const own = { value, writable: true, enumerable: true, configurable: true };
    Object.defineProperty(object, list[i] as string, own);
  }
  return object;
}

function dataNode(value: object, encode: Encode): Node {
  const all = (items: Iterable<unknown>) => Array.from(items, (item) => encode(item));
  if (Array.isArray(value))
    return isMatch(value) ? ['match', encodeProperties(value, encode)] : ['array', all(value)];
  if (value instanceof Map)
    return [
      value instanceof ValueMap ? 'value map' : 'map',
      all(value.keys()),
      all(value.values()),
    ];
  if (value instanceof Set) return ['set', all(value)];
  if (value instanceof Date) return ['date', encode(value.getTime())];
  if (value instanceof RegExp) return ['regexp', value.source, value.flags];
  if (value instanceof Error) return ['error', value.name, value.message];
  if (ArrayBuffer.isView(value)) return ['typed', value.constructor.name, all(value as Typed)];
  return [Object.getPrototypeOf(value) ? 'object' : 'bare', encodeProperties(value, encode)];
}

export function encodeGraph(root: unknown, dialect: Dialect): string {
  const numbers = new Map<unknown, number>();
  const nodes: (Node | null)[] = [];
  function encode(value: unknown): Json {
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value;
      case 'number':
        if (Object.is(value, -0)) return ['number', '-0'];
        return Number.isFinite(value) ? value : ['number', String(value)];
      case 'bigint':
        return ['bigint', String(value)];
      case 'undefined':
        return [];
    }
    if (value === null) return null;
    let number = numbers.get(value);
    if (number === undefined) {
      numbers.set(value, (number = nodes.push(null) - 1));
      const isData = typeof value === 'object' && DATA.has(Object.getPrototypeOf(value));
      nodes[number] =
        dialect.encode(value as object, isData, encode) ?? dataNode(value as object, encode);
    }
    return [number];
  }
  return JSON.stringify([encode(root), nodes]);
}

function decodeData(node: Node, decode: Decode, place: <T>(value: T) => T): unknown {
  const [kind, first, second] = node as [string, Json[] & string, Json[] & string];
  switch (kind) {
    case 'array': {
      const array = place<unknown[]>([]);
      for (const item of first as Json[]) array.push(decode(item));
      return array;
    }
    case 'match':
      return decodeProperties(place([]), first, decode);
    case 'map':
    case 'value map': {
      const map = place(kind === 'map' ? new Map() : new ValueMap());
      first.forEach((key, i) => map.set(decode(key), decode(second[i]!)));
      return map;
    }
    case 'set': {
      const set = place(new Set());
      for (const item of first as Json[]) set.add(decode(item));
      return set;
    }
    case 'date':
      return new Date(decode(first) as number);
    case 'regexp':
      return new RegExp(first, second);
    case 'error':
      return new (ERRORS.find(({ name }) => name === first) ?? Error)(second);
    case 'typed':
      return TYPED.find(({ name }) => name === first)!.from(second.map(decode) as number[]);
    case 'object':
    case 'bare':
      return decodeProperties(
        place(kind === 'bare' ? (Object.create(null) as object) : {}),
        first,
        decode,
      );
  }
  return undefined;
}

export function decodeGraph(text: string, dialect: Pick<Dialect, 'decode'>): unknown {
  const [root, nodes] = JSON.parse(text) as [Json, Node[]];
  const made = new Map<number, unknown>();
  function decode(json: Json): unknown {
    if (!Array.isArray(json)) return json;
    const [number, digits] = json as [number | string | undefined, string];
    if (number === undefined) return undefined;
    if (typeof number === 'string') return number === 'number' ? Number(digits) : BigInt(digits);
    if (made.has(number)) return made.get(number);
    const place = <T>(value: T) => (made.set(number, value), value);
    const node = nodes[number]!;
    return place(decodeData(node, decode, place) ?? dialect.decode(node, decode, place));
  }
  return decode(root);
}

const CLONING: Dialect = {
  encode(value, isData) {
    if (isData || typeof value === 'object') return undefined;
    throw new TypeError(`A ${typeof value} could not be cloned.`);
  },
  decode: () => undefined,
};

/** As `structuredClone`: an instance of a class becomes a plain object. */
export const cloned = (value: unknown) => decodeGraph(encodeGraph(value, CLONING), CLONING);

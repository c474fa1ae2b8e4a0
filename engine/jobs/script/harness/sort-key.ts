// A key as text that sorts as keys do: null, false, true, numbers, text by code point, arrays item
// by item, objects. It is all hexadecimal digits, and none is the start of another, so Hadoop,
// Spark and `sort` under any locale all bring equal keys together in the same order.
import type { Json } from './protocol.ts';

const END = '0';
const hex = (value: number, digits: number) => value.toString(16).padStart(digits, '0');

const ASCII = Array.from({ length: 127 }, (_, code) => hex(code + 1, 2));
const bits = new DataView(new ArrayBuffer(8));

function textKey(text: string): string {
  let key = '5';
  for (let i = 0; i < text.length; i++) {
    const codePoint = text.codePointAt(i)!;
    key += ASCII[codePoint] ?? `8${hex(codePoint, 6)}`;
    if (codePoint > 0xffff) i++;
  }
  return `${key}00`;
}

/** The bits of a double sort as it does once its sign is flipped, and a negative one's others too. */
function numberKey(value: number): string {
  bits.setFloat64(0, value + 0);
  const flip = value < 0 ? -1 : 0;
  const high = bits.getUint32(0) ^ (flip | 0x80000000);
  return `4${hex(high >>> 0, 8)}${hex((bits.getUint32(4) ^ flip) >>> 0, 8)}`;
}

export function sortKey(key: Json): string {
  if (key === null) return '1';
  if (typeof key === 'boolean') return key ? '3' : '2';
  if (typeof key === 'number') return numberKey(key);
  if (typeof key === 'string') return textKey(key);
  if (Array.isArray(key)) return `6${key.map(sortKey).join('')}${END}`;
  const members = Object.keys(key).map((name) => textKey(name) + sortKey(key[name]!));
  return `7${members.sort().join('')}${END}`;
}

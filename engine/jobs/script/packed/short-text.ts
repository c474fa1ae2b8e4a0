// Latin-1 text of 1 to 12 characters as three words. Each byte is a character's code + 1, and the
// last character is in the lowest byte of the first word. Three zeros stand for any other key.

export const TEXT_WORDS = 3;
const LONGEST = 4 * TEXT_WORDS;

/** Writes a key's words at `to`, and says whether it is short text. */
export function spell(key: unknown, words: Int32Array, to: number): boolean {
  let a = 0;
  let b = 0;
  let c = 0;
  let seen = 0;
  if (typeof key === 'string' && key.length <= LONGEST) {
    for (let at = 0; at < key.length; at++) {
      const code = key.charCodeAt(at) + 1;
      seen |= code;
      c = (c << 8) | (b >>> 24);
      b = (b << 8) | (a >>> 24);
      a = (a << 8) | code;
    }
  }
  if (seen > 0xff) a = b = c = 0;
  words[to] = a;
  words[to + 1] = b;
  words[to + 2] = c;
  return a !== 0;
}

export function lengthOf(words: Int32Array, at: number): number {
  let length = 0;
  for (let i = 0; i < TEXT_WORDS; i++) length += 4 - (Math.clz32(words[at + i]!) >> 3);
  return length;
}

/** One array for each length, to hold the codes. */
const codes = Array.from({ length: LONGEST + 1 }, (_, length) => Array.from({ length }, () => 0));

export function textOf(words: Int32Array, at: number): string {
  const length = lengthOf(words, at);
  const text = codes[length]!;
  for (let i = 0; i < length; i++) {
    text[length - 1 - i] = ((words[at + (i >> 2)]! >>> (8 * (i & 3))) & 0xff) - 1;
  }
  return String.fromCharCode(...text);
}

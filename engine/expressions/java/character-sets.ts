// Java's named sets of characters, as JavaScript classes for the `v` flag.

export const ANY = String.raw`[\s\S]`;
export const LINE_END = String.raw`[\n\r\x85\u2028\u2029]`;

const PUNCTUATION = String.raw`[\x21-\x2f\x3a-\x40\x5b-\x60\x7b-\x7e]`;
const UNICODE_WORD = String.raw`[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}]`;

/** By default, then under `(?U)`. */
type Spellings = readonly [ascii: string, unicode?: string];

const SPACE: Spellings = [String.raw`[\x20\t-\r]`, String.raw`\p{White_Space}`];
const DIGIT: Spellings = ['[0-9]', String.raw`\p{Nd}`];

const ESCAPES: Record<string, Spellings> = {
  d: DIGIT,
  s: SPACE,
  w: ['[a-zA-Z0-9_]', UNICODE_WORD],
  h: [String.raw`[\x20\t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000]`],
  v: [String.raw`[\n-\r\x85\u2028\u2029]`],
};

const POSIX = new Map<string, Spellings>([
  ['Lower', ['[a-z]', String.raw`\p{Lowercase}`]],
  ['Upper', ['[A-Z]', String.raw`\p{Uppercase}`]],
  ['Alpha', ['[a-zA-Z]', String.raw`\p{Alphabetic}`]],
  ['Digit', DIGIT],
  ['Alnum', ['[a-zA-Z0-9]', String.raw`[\p{Alphabetic}\p{Nd}]`]],
  ['Punct', [PUNCTUATION, String.raw`\p{P}`]],
  ['Space', SPACE],
  ['Blank', [String.raw`[\x20\t]`, String.raw`[\p{Zs}\t]`]],
  ['Cntrl', [String.raw`[\x00-\x1f\x7f]`, String.raw`\p{Cc}`]],
  ['Graph', [String.raw`[\x21-\x7e]`]],
  ['Print', [String.raw`[\x20-\x7e]`]],
  ['XDigit', ['[0-9a-fA-F]']],
  ['ASCII', [String.raw`[\x00-\x7f]`]],
]);

const choose = ([ascii, unicode]: Spellings, isUnicode: boolean) => (isUnicode && unicode) || ascii;

/** The set of `\d`, `\S` and the like, if the letter names one. */
export function escapedSet(letter: string, isUnicode: boolean): string | undefined {
  const lower = letter.toLowerCase();
  const set = ESCAPES[lower] && choose(ESCAPES[lower], isUnicode);
  return set && letter !== lower ? `[^${set}]` : set;
}

function isProperty(name: string): boolean {
  try {
    return new RegExp(`\\p{${name}}`, 'v').source !== '';
  } catch {
    return false;
  }
}

/** The set of `\p{name}`: a POSIX class, a category, a script or a binary property. */
export function namedSet(name: string, isUnicode: boolean): string | undefined {
  const bare = name.replace(/^Is/, '').replace(/^script=/, 'sc=');
  const posix = POSIX.get(bare);
  if (posix) return choose(posix, isUnicode || bare !== name);
  const property = [bare, `sc=${bare}`].find(isProperty);
  return property && `\\p{${property}}`;
}

export function character(codePoint: number): string {
  const text = String.fromCodePoint(codePoint);
  return /[a-z0-9]/i.test(text) ? text : `\\u{${codePoint.toString(16)}}`;
}

/** The other-case partners of a range's characters, up to the code point `limit`. */
export function otherCases(first: number, last: number, limit: number): string {
  let partners = '';
  for (let codePoint = first; codePoint <= Math.min(last, limit); codePoint++) {
    const text = String.fromCodePoint(codePoint);
    for (const other of [text.toLowerCase(), text.toUpperCase()]) {
      if (other !== text && [...other].length === 1) partners += character(other.codePointAt(0)!);
    }
  }
  return partners;
}

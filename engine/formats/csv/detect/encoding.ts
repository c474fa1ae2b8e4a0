import { StagelightError } from '../../../model/errors.ts';
import { iconv, REPAIRED_UTF8, splitAtUtf8 } from '../code-pages.ts';
import { likeliestCodePage } from './code-page.ts';

const MARKS: [encoding: string, bytes: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

export function byteOrderMark(head: Buffer): { encoding: string; length: number } | undefined {
  const mark = MARKS.find(([, bytes]) => bytes.every((byte, i) => head[i] === byte));
  return mark && { encoding: mark[0], length: mark[1].length };
}

/** UTF-16 without a mark shows itself by a zero beside each ASCII character. */
export function unmarkedUtf16(head: Buffer): string | undefined {
  if (!head.includes(0)) return undefined;
  const pairs = Math.min(head.length >> 1, 2048);
  let even = 0;
  let odd = 0;
  for (let i = 0; i < pairs; i++) {
    even += +(head[i * 2] === 0);
    odd += +(head[i * 2 + 1] === 0);
  }
  if (Math.max(even, odd) < pairs / 4 || Math.min(even, odd) > pairs / 20) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** The usual name of an encoding that the user gave. */
export function givenEncoding(name: string): string {
  const lower = name.toLowerCase();
  if (/^(utf-?8(-?(sig|bom))?|(us-)?ascii)$/.test(lower)) return 'utf-8';
  if (lower === REPAIRED_UTF8) return lower;
  if (lower === 'ansi') return 'windows-1252';
  const usual = lower.replace(/^(cp|win)-?(?=125\d)/, 'windows-').replace(/^utf_?(?=\d)/, 'utf-');
  if (/^(base64|hex)$/.test(usual) || !iconv().encodingExists(usual)) {
    throw new StagelightError(
      'invalid-request',
      `There is no encoding "${name}". Try utf-8, utf-16le, windows-1252 or shift_jis.`,
    );
  }
  return usual;
}

/** Whether each byte is a character and the first 128 are ASCII, so that text can be cut as it is. */
export function isReadInPlace(encoding: string): boolean {
  return /^(utf-8.*|windows-125\d|iso-8859-\d+|latin1|koi8-.|macintosh|cp[48]\d\d)$/.test(encoding);
}

/** The encoding of text that is not UTF-8, from its `foreignLines`. */
export function legacyEncoding(foreign: string, hasUtf8Elsewhere: boolean): string {
  const pieces = splitAtUtf8(foreign);
  const wellFormed = pieces.filter((_, i) => i % 2).join('').length;
  const illFormed = pieces.join('').replace(/[^\x80-\xff]/g, '').length - wellFormed;
  const guess = likeliestCodePage(Buffer.from(foreign, 'latin1'));
  const isMostlyUtf8 = wellFormed >= illFormed * 2;
  return isMostlyUtf8 || (hasUtf8Elsewhere && guess === 'windows-1252') ? REPAIRED_UTF8 : guess;
}

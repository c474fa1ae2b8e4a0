// Between bytes and text. A binary value is a string with one character, 0 to 255, for each byte.
// A decoder gives undefined for what it cannot read.
import { isUtf8 } from 'node:buffer';
import { fail, quote } from '../failure.ts';

/** The size of the bitmaps that bitmap_construct_agg makes. */
export const BITMAP_BYTES = 4096;

export const bytesOf = (binary: string) => Buffer.from(binary, 'latin1');

export const binaryOf = (bytes: Buffer) => bytes.toString('latin1');

export const encodeHex = (binary: string) => bytesOf(binary).toString('hex').toUpperCase();

export function decodeHex(text: string): string | undefined {
  if (!/^[\da-f]*$/i.test(text)) return undefined;
  return binaryOf(Buffer.from(text.length % 2 === 1 ? `0${text}` : text, 'hex'));
}

const LINE_LENGTH = 76;

/** In lines, as MIME has it. */
export function encodeBase64(binary: string): string {
  const digits = bytesOf(binary).toString('base64');
  let text = digits.slice(0, LINE_LENGTH);
  for (let at = LINE_LENGTH; at < digits.length; at += LINE_LENGTH)
    text += `\r\n${digits.slice(at, at + LINE_LENGTH)}`;
  return text;
}

/** Spaces may stand among the digits, and the padding may be left out. */
export function decodeBase64(text: string): string | undefined {
  const [, spaced, padding] = /^([\w+/\s]*)(={0,2})$/.exec(text) ?? [];
  if (spaced === undefined || spaced.includes('_')) return undefined;
  const digits = spaced.replace(/\s/g, '');
  const rest = digits.length % 4;
  if (rest === 1 || (padding !== '' && rest + padding!.length !== 4)) return undefined;
  return binaryOf(Buffer.from(digits, 'base64'));
}

/** As MIME has it: what is no digit is skipped. */
export function decodeLooseBase64(text: string): string | undefined {
  return decodeBase64(text.replace(/[^A-Za-z\d+/=]/g, '').replace(/(==)=+$/, '$1'));
}

const BASE_32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';

export function encodeBase32(binary: string): string {
  let [text, held, bits] = ['', 0, 0];
  for (const byte of bytesOf(binary)) {
    held = (held << 8) | byte;
    for (bits += 8; bits >= 5; bits -= 5) text += BASE_32[(held >> (bits - 5)) & 31];
  }
  if (bits > 0) text += BASE_32[(held << (5 - bits)) & 31];
  return text.padEnd(Math.ceil(text.length / 8) * 8, '=');
}

/** What is no digit is skipped. */
export function decodeBase32(text: string): string | undefined {
  const digits = text
    .split('=', 1)[0]!
    .replace(/[^a-z2-7]/gi, '')
    .toUpperCase();
  if ([1, 3, 6].includes(digits.length % 8)) return undefined;
  let [binary, held, bits] = ['', 0, 0];
  for (const digit of digits) {
    held = (held << 5) | BASE_32.indexOf(digit);
    if ((bits += 5) >= 8) binary += String.fromCharCode((held >> (bits -= 8)) & 255);
  }
  return binary;
}

export function decodeUtf8(binary: string): string | undefined {
  const bytes = bytesOf(binary);
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

function decodeUtf16(bytes: Buffer, isBigEndian: boolean): string | undefined {
  if (bytes.length % 2 === 1) return undefined;
  const text = (isBigEndian ? bytes.swap16() : bytes).toString('utf16le');
  return /\p{Cs}/u.test(text) ? undefined : text;
}

function decodeUtf32(binary: string): string | undefined {
  if (binary.length % 4 !== 0) return undefined;
  const bytes = binary.startsWith('\xff\xfe\0\0') ? bytesOf(binary).swap32() : bytesOf(binary);
  const codes = Array.from({ length: bytes.length / 4 }, (_, i) => bytes.readUInt32BE(i * 4));
  if (codes.some((code) => code > 0x10ffff || code >> 11 === 0x1b)) return undefined;
  return codes
    .map((code) => String.fromCodePoint(code))
    .join('')
    .replace(/^\uFEFF/, '');
}

function encodeUtf32(text: string): string {
  const codes = Uint32Array.from(text, (character) => character.codePointAt(0)!);
  return binaryOf(Buffer.from(codes.buffer).swap32());
}

type Coder = (input: string) => string | undefined;

const within =
  (outside: RegExp): Coder =>
  (input) =>
    outside.test(input) ? undefined : input;
const bigEndian = (text: string) => binaryOf(Buffer.from(text, 'utf16le').swap16());

const CHARSETS: Record<string, { encode: Coder; decode: Coder }> = {
  'us-ascii': { encode: within(/\P{ASCII}/u), decode: within(/\P{ASCII}/u) },
  'iso-8859-1': { encode: within(/[\u0100-\uffff]/), decode: (binary) => binary },
  'utf-8': { encode: (text) => binaryOf(Buffer.from(text)), decode: decodeUtf8 },
  'utf-16be': { encode: bigEndian, decode: (binary) => decodeUtf16(bytesOf(binary), true) },
  'utf-16le': {
    encode: (text) => binaryOf(Buffer.from(text, 'utf16le')),
    decode: (binary) => decodeUtf16(bytesOf(binary), false),
  },
  'utf-16': {
    encode: (text) => text && bigEndian(`\uFEFF${text}`),
    decode: (binary) =>
      decodeUtf16(bytesOf(binary), !binary.startsWith('\xff\xfe'))?.replace(/^\uFEFF/, ''),
  },
  'utf-32': { encode: encodeUtf32, decode: decodeUtf32 },
};

export function charset(name: string) {
  if (Object.hasOwn(CHARSETS, name.toLowerCase())) return CHARSETS[name.toLowerCase()]!;
  fail(`There is no character set ${quote(name)}. Use one of ${Object.keys(CHARSETS).join(', ')}.`);
}

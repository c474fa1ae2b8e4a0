import { isAscii, isUtf8 } from 'node:buffer';
import type * as Iconv from 'iconv-lite';
import { packagePath } from '../../package-path.ts';

/** UTF-8 in which the odd ill-formed byte is read as Windows-1252. */
export const REPAIRED_UTF8 = 'utf-8+windows-1252';

/** Loads a package when first needed, as reading a partition cannot wait for an import. */
export function loadPackage<T>(name: string): T {
  const { createRequire } = process.getBuiltinModule('node:module');
  return createRequire(packagePath('package.json'))(name) as T;
}

let library: typeof Iconv | undefined;
export const iconv = () => (library ??= loadPackage<typeof Iconv>('iconv-lite'));

const WELL_FORMED =
  /((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)/;

/** Splits bytes, a character to each, so that the odd-numbered pieces are multi-byte UTF-8. */
export const splitAtUtf8 = (bytes: string) => bytes.split(WELL_FORMED);

function repair(bytes: Buffer): string {
  const pieces = splitAtUtf8(bytes.toString('latin1')).map((piece, i) =>
    iconv().decode(Buffer.from(piece, 'latin1'), i % 2 ? 'utf-8' : 'windows-1252'),
  );
  return pieces.join('');
}

export function decodeText(bytes: Buffer, decoding: string): string {
  if (decoding === 'utf-8' || isAscii(bytes)) return bytes.toString();
  // Western text is never well-formed UTF-8 by chance, but files do get appended to.
  const mayBeUtf8 = decoding === REPAIRED_UTF8 || decoding === 'windows-1252';
  if (mayBeUtf8 && isUtf8(bytes)) return bytes.toString();
  return decoding === REPAIRED_UTF8 ? repair(bytes) : iconv().decode(bytes, decoding);
}

/** The bytes that `decodeText` reads back as this text. */
export function encodeText(text: string, decoding: string): Buffer {
  return decoding.startsWith('utf-8') ? Buffer.from(text) : iconv().encode(text, decoding);
}

/** The lines of some text that go beyond ASCII, ill-formed ones first, a character to a byte. */
export function foreignLines(text: Buffer, most: number): string {
  const lines = text.toString('latin1').split(/[\r\n]+/);
  const foreign = lines.filter((line) => /[\x80-\xff]/.test(line));
  const isWellFormed = (line: string) => isUtf8(Buffer.from(line, 'latin1'));
  const illFormed = foreign.filter((line) => !isWellFormed(line)).join('\n');
  const shortened = illFormed.replace(
    /([^\x80-\xff]{24})[^\x80-\xff]+([^\x80-\xff]{24})/g,
    '$1 $2',
  );
  const wellFormed = foreign.filter(isWellFormed).join('\n');
  return `${shortened.slice(0, most)}\n${wellFormed.slice(0, most)}\n`;
}

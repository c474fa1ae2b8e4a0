import { StagelightError } from '../../../model/errors.ts';
import { JSON_NAME } from '../../../model/table-files.ts';
import { offering } from '../notices/wording.ts';

const startsWith = (head: Buffer, signature: string) =>
  head.toString('latin1', 0, signature.length) === signature;

const SAVE_AS = 'Save it as CSV or XLSX.';
const UNPACK = 'Unpack it, or compress it with gzip.';

const BINARY_FORMATS = [
  ['\xd0\xcf\x11\xe0', 'an old-style or password-protected Office file', SAVE_AS],
  ['%PDF-', 'a PDF document', SAVE_AS],
  ['SQLite format 3\0', 'a SQLite database', SAVE_AS],
  ['\x89PNG', 'an image', SAVE_AS],
  ['\xff\xd8\xff', 'an image', SAVE_AS],
  ['\xfd7zXZ', 'an xz archive', UNPACK],
  ['7z\xbc\xaf', 'a 7-Zip archive', UNPACK],
] as const;

const INSPECTED_BYTES = 4096;
/** Control characters that text does hold: Hive's delimiter, white space, end of file, escape. */
const IN_TEXT = new Set([1, 9, 10, 11, 12, 13, 26, 27]);

export function refuseBinary(name: string, head: Buffer): void {
  const known = BINARY_FORMATS.find(([signature]) => startsWith(head, signature));
  const inspected = head.subarray(0, INSPECTED_BYTES);
  const controls = inspected.toString('latin1').match(/[^ -\xff\t\r\n]/g) ?? [];
  const odd = controls.filter((control) => !IN_TEXT.has(control.charCodeAt(0))).length;
  if (!known && odd <= Math.min(2, inspected.length / 8) + inspected.length / 50) return;
  const [, kind, advice] = known ?? ['', 'a binary file', SAVE_AS];
  const what = known
    ? `${kind}, which is binary and not a text table`
    : `${kind}, not a text table`;
  throw new StagelightError('invalid-input', `${name} is ${what}. ${advice}`);
}

/** The mark is followed by a page's header, or by the footer. Text that starts with it is no Parquet. */
export function isParquet(name: string, head: Buffer): boolean {
  if (!startsWith(head, 'PAR1') && !startsWith(head, 'PARE')) return false;
  return /\.parquet$/i.test(name) || head.subarray(0, 64).includes(0x15);
}

/** `start` is the start of the file's text. Unless that is a key, it takes the name too to tell JSON. */
export function isJson(name: string, start: string, trustsName: boolean): boolean {
  const text = start.trimStart();
  if (/^(\[\s*)?\{\s*"[^"\n]*"\s*:/.test(text)) return true;
  return trustsName && JSON_NAME.test(name) && (text === '' || /^[[{]/m.test(text));
}

/** Text of other kinds would be read as a table of nonsense. */
export function refuseMarkup(name: string, head: Buffer): void {
  const start = head.toString('utf8', 0, 256).trimStart();
  if (!/^<(\?xml|!doctype|html)/i.test(start)) return;
  const fact = `${name} is HTML or XML, not a text table. ${SAVE_AS}`;
  const remedy = { label: 'Read it line by line', read: { format: 'lines' } };
  throw offering(fact, 'To read it line by line, set format=lines.', [remedy]);
}

import { isUtf8 } from 'node:buffer';
import { createReadStream, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { StagelightError } from '../../../model/errors.ts';
import type { Limits } from '../../../model/limits.ts';
import { fileOptions, isFirstRules } from '../../../model/read-options.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import { tableFiles, type LeftOut } from '../../../model/table-files.ts';
import { inflatesTooFar, type Archive } from '../../archives/packed-file.ts';
import { packingOf } from '../../archives/signatures.ts';
import { foreignLines, iconv } from '../code-pages.ts';
import {
  byteOrderMark,
  givenEncoding,
  isReadInPlace,
  legacyEncoding,
  unmarkedUtf16,
} from '../detect/encoding.ts';
import type { InputFile, Text } from '../reading.ts';
import { recastText } from '../recast/index.ts';
import { withFile } from '../scan/text-file.ts';
import { isIncluded } from './folders.ts';
import { isJson, isParquet, refuseBinary, refuseMarkup } from './signatures.ts';

export interface OpenContext {
  /** Where unpacked copies go. */
  folder: string;
  limits: Limits;
}

interface Unpacking extends OpenContext {
  /** Gathers what archives hold beside their tables. */
  leftOut: LeftOut[];
}

interface Packed extends InputFile {
  identity: string;
  /** How many containers it came out of. */
  depth: number;
  /** What the original has unpacked to so far, below its first packing. */
  nested: { bytes: number };
}

const HEAD_BYTES = 2 ** 16;
const DEEPEST = 3;

const copies = () => import('../copies.ts');

function detectEncoding(name: string, head: Buffer, isWhole: boolean): string {
  const marked = byteOrderMark(head)?.encoding ?? unmarkedUtf16(head);
  if (marked && marked !== 'utf-8') return marked;
  refuseBinary(name, head);
  // The head may stop in the middle of a character.
  const lines = isWhole ? head : head.subarray(0, head.findLastIndex((byte) => byte < 0x80) + 1);
  return isUtf8(lines) ? 'utf-8' : legacyEncoding(foreignLines(lines, 4096), marked === 'utf-8');
}

async function plainText(
  file: Packed,
  head: Buffer,
  options: ReadOptions,
  folder: string,
): Promise<Text> {
  const { name, identity } = file;
  const encoding = options.encoding
    ? givenEncoding(options.encoding)
    : detectEncoding(name, head, head.length < HEAD_BYTES);
  const isGuessed = (options.format ?? options.delimiter ?? options.pattern) === undefined;
  if (isGuessed) refuseMarkup(name, head);
  const start = isReadInPlace(encoding) ? head.toString() : iconv().decode(head, encoding);
  const holdsJson = isGuessed
    ? isJson(name, start, !isFirstRules(options))
    : options.format === 'json';
  let { path } = file;
  if (holdsJson ? !encoding.startsWith('utf-8') : !isReadInPlace(encoding)) {
    const { keepCopy, transcoded } = await copies();
    path = await keepCopy(folder, `${identity} ${encoding}`, () => transcoded(file.path, encoding));
  }
  const decoding = path === file.path ? encoding : 'utf-8';
  return {
    name,
    path,
    size: statSync(path).size,
    identity,
    encoding,
    decoding,
    ...(holdsJson && { format: 'json' }),
  };
}

/** An archive is read like a folder. */
async function textsIn(
  archive: Archive,
  file: Packed,
  options: ReadOptions,
  context: Unpacking,
): Promise<Text[]> {
  const { name } = file;
  const { names } = archive;
  const { taken, leftOut } = tableFiles(names, (entry) => isIncluded(options, `${name}/${entry}`));
  if (taken.length === 0 || names.includes('mimetype')) {
    const message = `${name} is a binary archive with no table in it. Save the table as CSV or XLSX.`;
    throw new StagelightError('invalid-input', message);
  }
  for (const one of leftOut) context.leftOut.push({ ...one, name: `${name}/${one.name}` });
  const { keepCopy } = await copies();
  const texts: Text[] = [];
  for (const entry of taken) {
    const identity = `${file.identity} ${entry}`;
    const path = await keepCopy(context.folder, identity, () => archive.read(entry));
    const inner = { ...file, name: `${name}/${entry}`, path, identity, depth: file.depth + 1 };
    texts.push(...(await unpack(inner, options, context)));
  }
  return texts;
}

async function unzipped(file: Packed, options: ReadOptions, context: Unpacking): Promise<Text[]> {
  const [{ ZipArchive }, { isWorkbook }] = await Promise.all([
    import('../../archives/zip.ts'),
    import('../../xlsx/read-package.ts'),
  ]);
  const { inflatedBytes } = context.limits;
  return ZipArchive.use(file, inflatedBytes, async (archive) => {
    if (!isWorkbook(archive)) return textsIn(archive, file, options, context);
    const { sheetText } = await import('./workbook.ts');
    return [await sheetText(archive, file.identity, fileOptions(options, file.name), context)];
  });
}

async function unpack(file: Packed, options: ReadOptions, context: Unpacking): Promise<Text[]> {
  const { size } = statSync(file.path);
  const { inflatedBytes } = context.limits;
  // Packings inside packings each keep to the limit, and must together too.
  if (file.depth > 1 && (file.nested.bytes += size) > inflatedBytes)
    throw inflatesTooFar(file.name, inflatedBytes);
  const head = withFile(file, (opened) => opened.read(0, Math.min(size, HEAD_BYTES)));
  const packing = packingOf(head);
  if (packing && file.depth === DEEPEST) {
    throw new StagelightError(
      'invalid-input',
      `${file.name} is packed more than ${DEEPEST} times over. Unpack it first.`,
    );
  }
  if (packing === 'zip') return unzipped(file, options, context);
  if (packing === 'tar') {
    const { openTar } = await import('../../archives/tar.ts');
    return textsIn(await openTar(file), file, options, context);
  }
  if (packing) {
    const [{ keepWritten }, { inflate }] = await Promise.all([
      copies(),
      import('../../archives/codecs.ts'),
    ]);
    const identity = `${file.identity} ${packing}`;
    const path = await keepWritten(context.folder, identity, (target) =>
      inflate(file, packing, target, inflatedBytes),
    );
    return unpack({ ...file, path, identity, depth: file.depth + 1 }, options, context);
  }
  const own = fileOptions(options, file.name);
  if (isParquet(file.name, head) || own.format === 'parquet') {
    const { name, path, identity } = file;
    return [
      { name, path, size, identity, encoding: 'utf-8', decoding: 'utf-8', format: 'parquet' },
    ];
  }
  const text = await plainText(file, head, own, context.folder);
  return [text.format ? text : await recastText(text, own, context.folder)];
}

/** The text in a file, known by its content and not by its name. An archive may hold several. */
export async function unpackTexts(
  file: InputFile,
  options: ReadOptions,
  context: Unpacking,
): Promise<Text[]> {
  const stats = statSync(file.path);
  let path = resolve(file.path);
  let identity = `${path} ${stats.size} ${stats.mtimeMs}`;
  if (!stats.isFile()) {
    // A pipe can be read only once, and only in order.
    identity += ` ${Math.random()}`;
    path = await (
      await copies()
    ).keepCopy(context.folder, identity, () => createReadStream(file.path));
  }
  return unpack(
    { name: file.name, path, identity, depth: 0, nested: { bytes: 0 } },
    options,
    context,
  );
}

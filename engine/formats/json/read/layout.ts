// Tells lines of JSON from one array, and from an object that wraps the array.
import { StagelightError } from '../../../model/errors.ts';
import type { Notice } from '../../../model/notice.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import { maxBy, sum } from '../../../model/statistics.ts';
import { listed, withRemedy } from '../../csv/notices/wording.ts';
import { withFile } from '../../csv/scan/text-file.ts';
import { TooDeep } from '../../typed/nesting.ts';
import type { TableFile } from '../../typed/reading.ts';
import { lineStart, outlineOf, type Cuts, type Outline } from './outline.ts';
import { Malformed, Parser } from './parser.ts';
import { Place } from './places.ts';
import type { JsonFile } from './reading.ts';

/** As the setting `records`: the whole value is the one record. */
export const WHOLE = '.';

const NAMED_AS_LINES = /\.(jsonl|ndjson|jsonlines)(\.\w+)?$|(^|\/)part-\d{5}[^/]*$/i;
const LINES_TRIED = 4;
const LONGEST_TRIED = 2 ** 26;

function isWholeValue(line: Buffer): boolean {
  const parser = new Parser({ places: 0 }, false);
  parser.load(Buffer.concat([line, Buffer.alloc(1)]));
  try {
    parser.record(Place.blind(), 0);
  } catch (error) {
    if (error instanceof Malformed || error instanceof TooDeep) return false;
    throw error;
  }
  parser.peek();
  return parser.at >= line.length;
}

/** The first that are not blank. */
function firstLines(file: TableFile, start: number): Buffer[] {
  const end = Math.min(file.size, LONGEST_TRIED);
  return withFile(file, (opened) => {
    const lines: Buffer[] = [];
    for (
      let from = start, tried = 0;
      from < end && lines.length < LINES_TRIED && tried < 1000;
      tried++
    ) {
      const to = lineStart(opened, from + 1, end);
      if (to === end && end < file.size) break;
      const line = opened.read(from, to);
      if (line.some((byte) => byte > 32)) lines.push(line);
      from = to;
    }
    return lines;
  });
}

/** The first line may be broken, or the only one. */
function isLines(file: TableFile, start: number): boolean {
  const [first, ...rest] = firstLines(file, start);
  if (!first) return false;
  const opening = first.toString('latin1', 0, 256).trimStart();
  if (rest.length === 0 && !(NAMED_AS_LINES.test(file.name) && opening.startsWith('{')))
    return false;
  if (isWholeValue(first)) return true;
  const isOpen = /^\[|^\{\s*$/.test(opening) || /[[{,:]\s*$/.test(first.subarray(-64).toString());
  return (
    !isOpen && rest.some((line) => line.toString('latin1', 0, 1) === '{' && isWholeValue(line))
  );
}

function outlined(file: TableFile, start: number): Outline {
  try {
    return outlineOf(file, start);
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    throw new StagelightError('limit-exceeded', `${file.name} ${error.message}.`);
  }
}

const spanOf = (cuts: Cuts) => cuts.at(-1)! - cuts[0]!;

export const bytesOf = (part: JsonFile) =>
  part.layout === 'lines' ? part.size - part.start : spanOf(part.cuts);

/** The paths of the arrays of objects that all of these have. */
function sharedArrays(outlines: Outline[]): string[] {
  return [...(outlines[0]?.arrays.keys() ?? [])].filter((path) => {
    const arrays = outlines.map(({ arrays }) => arrays.get(path));
    return (
      arrays.every((array) => array && (array.holdsObjects || array.isEmpty)) &&
      arrays.some((array) => array!.holdsObjects)
    );
  });
}

function wrapperNotice({ name }: TableFile, records: string, paths: string[]): Notice {
  const others = paths.filter((path) => path !== records);
  const choice = others.length > 0 ? ` The setting records can also name ${listed(others)}.` : '';
  const fact = `The rows of ${name} are the items of its array ${records}, and the rest of it is left out.${choice}`;
  return withRemedy('records-unwrapped', fact, 'read the whole object as one row', {
    records: WHOLE,
  });
}

export function layoutsOf(files: TableFile[], options: ReadOptions) {
  const found = files.map((file) => {
    const head = withFile(file, (opened) => opened.read(0, Math.min(3, file.size)));
    const start = head.toString() === '\ufeff' ? 3 : 0;
    const asLines = (options.records ?? WHOLE) === WHOLE && isLines(file, start);
    return { file, start, outline: asLines ? undefined : outlined(file, start) };
  });
  const isObject = (outline?: Outline) => outline?.values === 1 && !outline.arrays.has('');
  const objects = found.filter(({ outline }) => isObject(outline));
  // Beside files of many records, a file of one object is one record.
  const mayWrap = found.every(({ outline }) => outline && outline.values <= 1);
  const outlines = objects.map(({ outline }) => outline!);
  const paths = mayWrap ? sharedArrays(outlines) : [];
  const largest = maxBy(paths, (path) =>
    sum(outlines, ({ arrays }) => spanOf(arrays.get(path)!.cuts)),
  );
  const records = options.records ?? largest;

  const parts = found.map(({ file, start, outline }): JsonFile => {
    if (!outline) return { ...file, layout: 'lines', start };
    const path = records === undefined || records === WHOLE ? '' : records;
    const array =
      outline.values === 1 ? outline.arrays.get(isObject(outline) ? path : '') : undefined;
    if (array) return { ...file, layout: 'items', cuts: array.cuts };
    if (path === '' || outline.values === 0)
      return { ...file, layout: 'values', cuts: outline.cuts };
    const known = [...outline.arrays.keys()];
    const advice =
      outline.values > 1
        ? 'It has many records, so explode the array in a query.'
        : `Its arrays are: ${listed(known, 20) || 'none'}.`;
    const message = `${file.name} is not one object with an array at ${path}. ${advice}`;
    throw new StagelightError('invalid-request', message);
  });
  const isGuessed = options.records === undefined && records !== undefined;
  const notices = isGuessed ? [wrapperNotice(objects[0]!.file, records, paths)] : [];
  return { parts, records, notices };
}

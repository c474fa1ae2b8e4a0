// Text that the scanner cannot cut as it stands: fields between marks of several characters, columns
// lined up with spaces, and logs. Each is copied, line for line, into a dialect that it can.
import { statSync } from 'node:fs';
import { isFirstRules } from '../../../model/read-options.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import { decodeText } from '../code-pages.ts';
import { declaredDelimiter } from '../detect/head.ts';
import { markOf } from '../options.ts';
import type { Text } from '../reading.ts';
import { withFile } from '../scan/text-file.ts';
import { alignedColumns } from './aligned.ts';
import { accessLog, isLog, patternRecast } from './logs.ts';
import { markRecast, otherDelimiter } from './marks.ts';
import type { Recast } from './recast.ts';

const TOP_BYTES = 2 ** 15;
const TOP_LINES = 100;

/** The first whole lines, without blank ones and comments. */
function topLines(text: Text, skip: number): string[] {
  const lines = withFile(text, (file) => file.readLines(0, TOP_BYTES, text.size));
  if (declaredDelimiter({ ...lines, start: 0, decoding: text.decoding })) return [];
  return decodeText(lines.bytes.subarray(0, lines.end), text.decoding)
    .replace(/^\ufeff/, '')
    .split(/\r\n?|\n/, skip + TOP_LINES)
    .slice(skip)
    .filter((line) => !/^(\s*$|#[\s#])/.test(line));
}

function chooseRecast(text: Text, options: ReadOptions): Recast | 'log' | undefined {
  const { format, pattern } = options;
  const delimiter = markOf(options.delimiter);
  const quote = markOf(options.quote) ?? '"';
  if (format === 'lines' || text.workbook || text.size === 0) return undefined;
  if (pattern && format !== 'csv') return patternRecast(pattern);
  const isDelimiter = delimiter !== undefined && delimiter !== 'aligned';
  if (format !== 'log' && isDelimiter) return markRecast(delimiter, quote);
  if (isFirstRules(options) && format !== 'log' && !delimiter) return undefined;

  const lines = topLines(text, Number(options.skip ?? 0));
  if (format === 'log') return accessLog(lines) ?? 'log';
  if (delimiter) return alignedColumns(lines, text.name);
  const log = format === undefined ? (accessLog(lines) ?? (isLog(lines) && 'log')) : undefined;
  if (log) return log;
  const mark = otherDelimiter(lines);
  return mark ? markRecast(mark, quote) : alignedColumns(lines);
}

/** The text itself, or the copy of it that is to be scanned. */
export async function recastText(text: Text, options: ReadOptions, folder: string): Promise<Text> {
  const chosen = chooseRecast(text, options);
  if (!chosen) return text;
  if (chosen === 'log') return { ...text, isLog: true };
  const { convert, ...recast } = chosen;
  if (!convert) return { ...text, recast };
  const { keepCopy, converted } = await import('../copies.ts');
  const identity = `${text.identity} ${text.encoding} ${JSON.stringify(recast)}`;
  const path = await keepCopy(folder, identity, () => converted(text, convert));
  return { ...text, path, identity, size: statSync(path).size, recast };
}

import { closeSync, openSync, writeFileSync } from 'node:fs';
import { isStagelightError, StagelightError } from '../../../model/errors.ts';
import type { Limits } from '../../../model/limits.ts';
import type { Notice } from '../../../model/notice.ts';
import { sum } from '../../../model/statistics.ts';
import { leftOutNotices } from '../../csv/notices/files.ts';
import type { Text } from '../../csv/reading.ts';
import type { Request } from '../../typed/reading.ts';
import { bytesOf, layoutsOf } from './layout.ts';
import { withColumns, type JsonReading } from './reading.ts';
import { readRecords, skipsBroken } from './records.ts';
import { NOTHING } from './shape.ts';
import { confirmed, refusalOf, splitsOf, startOf, withShapes } from './source.ts';

/** The columns are guessed from this much. A table no larger is read whole, and so is no guess. */
const SAMPLE_BYTES = 2 ** 20;

function encodingNotices(texts: Text[], { options }: Request): Notice[] {
  const text = texts.find(({ encoding }) => !encoding.startsWith('utf-'));
  if (!text || options.encoding) return [];
  const message = `${text.name} is not UTF-8, and was read as ${text.encoding}. If letters look wrong, set encoding.`;
  return [{ code: 'encoding-assumed', message }];
}

/** Reads on until there is a column. A table with broken lines still opens, so that they can be skipped. */
function sampled(blank: JsonReading): JsonReading {
  let reading = blank;
  let left = SAMPLE_BYTES;
  for (const whole of splitsOf(blank, Infinity)) {
    for (let bytes = Math.max(left, 1); ; bytes *= 16) {
      const split = startOf(whole, bytes);
      const report = readRecords(split, []);
      reading = withShapes(reading, [report]);
      left -= split.bytes;
      const hasColumns = !!reading.shape.fields?.length;
      const isStopped = report.broken && !skipsBroken(split);
      if (isStopped && !hasColumns) throw refusalOf(split, report.broken!);
      if (hasColumns && (left <= 0 || isStopped)) return reading;
      if (split === whole) break;
    }
  }
  if (reading.shape.fields?.length) return reading;
  const message = `${blank.parts[0]!.name} has no records with fields, so there is no table to read.`;
  throw new StagelightError('invalid-input', message);
}

export function openJson(texts: Text[], request: Request, limits: Limits): JsonReading {
  const files = texts.map(({ name, path, size, identity }) => ({ name, path, size, identity }));
  const { parts, records, notices } = layoutsOf(files, request.options);
  const guess = sampled(
    withColumns({
      ...request,
      format: 'json',
      parts,
      records,
      bytes: sum(parts, bytesOf),
      shape: NOTHING,
      layoutNotices: [
        ...leftOutNotices(request.leftOut),
        ...encodingNotices(texts, request),
        ...notices,
      ],
      limits: { columns: limits.columns, fieldBytes: limits.fieldBytes },
    }),
  );
  if (guess.bytes > SAMPLE_BYTES) return guess;
  const splits = splitsOf(guess, Infinity);
  try {
    return confirmed(
      guess,
      splits,
      splits.map((split) => readRecords(split, [])),
    );
  } catch (error) {
    if (isStagelightError(error) && error.code === 'invalid-input') return guess;
    throw error;
  }
}

/** The lines that `bad-rows=skip` leaves out, as CSV. */
export function writeBrokenLines(reading: JsonReading, path: string): void {
  const descriptor = openSync(path, 'w');
  const write = (cells: string[]) =>
    writeFileSync(descriptor, `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join()}\n`);
  try {
    write(['file', 'byte', 'cause', 'text']);
    for (const split of splitsOf(reading, Infinity)) {
      readRecords(split, [], {
        skip: (line, { offset, cause }) =>
          write([split.file.name, String(offset), cause, line.toString().trimEnd()]),
      });
    }
  } finally {
    closeSync(descriptor);
  }
}

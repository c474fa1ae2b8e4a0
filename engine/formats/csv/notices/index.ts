import type { Notice } from '../../../model/notice.ts';
import type { Reading } from '../reading.ts';
import { columnNotices } from './columns.ts';
import { sourceNotices } from './rows.ts';
import { counted } from './wording.ts';

/** A folder of a thousand like files should not bring a thousand like notices. */
const MOST_ALIKE = 3;

function fileNotices(reading: Reading): Notice[] {
  const byCode = new Map<string, Notice[]>();
  for (const notice of reading.sources.flatMap((source) => sourceNotices(reading, source))) {
    byCode.set(notice.code, [...(byCode.get(notice.code) ?? []), notice]);
  }
  return [...byCode.values()].flatMap((alike) => {
    if (alike.length <= MOST_ALIKE) return alike;
    const others = counted(alike.length - 1, 'more file');
    return { ...alike[0]!, message: `${alike[0]!.message} The like holds for ${others}.` };
  });
}

/** The notices about the files, then those about the given columns. */
export function readingNotices(reading: Reading, columns: number[]): Notice[] {
  return [
    ...fileNotices(reading),
    ...[...new Set(columns)].flatMap((column) => columnNotices(reading, column)),
  ];
}

import type { Notice } from '../../../model/notice.ts';
import { forFile } from '../../../model/read-options.ts';
import type { Reading } from '../reading.ts';
import { columnNotices } from './columns.ts';
import { leftOutNotices } from './files.ts';
import { faultNotices, sourceNotices } from './rows.ts';
import { counted, MOST_ALIKE, reworded } from './wording.ts';

/** Layout belongs to a file, so among several a remedy changes only the one that it is about. */
function fileNotices(reading: Reading): Notice[] {
  const byCode = new Map<string, Notice[]>();
  for (const source of reading.sources) {
    for (const notice of sourceNotices(reading, source)) {
      const read = reading.sources.length > 1 && notice.remedy?.read;
      if (!byCode.has(notice.code)) byCode.set(notice.code, []);
      byCode
        .get(notice.code)!
        .push(read ? reworded(notice, '', forFile(read, source.name)) : notice);
    }
  }
  return [...byCode.values()].flatMap((alike) => {
    if (alike.length <= MOST_ALIKE) return alike;
    const settings = alike.flatMap(({ remedy }) => Object.entries(remedy?.read ?? {}));
    const more = ` The like holds for ${counted(alike.length - 1, 'more file')}.`;
    return reworded(alike[0]!, more, Object.fromEntries(settings));
  });
}

/** The notices about the files, then those about the given columns. */
export function readingNotices(reading: Reading, columns: number[]): Notice[] {
  return [
    ...leftOutNotices(reading.leftOut),
    ...fileNotices(reading),
    ...faultNotices(reading),
    ...[...new Set(columns)].flatMap((column) => columnNotices(reading, column)),
  ];
}

import type { Notice } from '../../../model/notice.ts';
import { fileKey } from '../../../model/read-options.ts';
import type { LeftOut } from '../../../model/table-files.ts';
import type { Text } from '../reading.ts';
import { listed, withRemedy } from './wording.ts';

/** Markers, and what the user removed, need no notice. */
const CAUSES = {
  underscore: 'whose names start with an underscore, as Spark and Hadoop do',
  notes: 'that are named like notes about the data',
  unlike: 'that are not named like the tables beside them',
  empty: 'that are empty',
};

export function leftOutNotices(leftOut: LeftOut[]): Notice[] {
  return Object.entries(CAUSES).flatMap(([reason, cause]) => {
    const names = leftOut.filter((file) => file.reason === reason).map(({ name }) => name);
    if (names.length === 0) return [];
    const message = `Skipped files ${cause}: ${listed(names)}.`;
    if (reason !== 'underscore') return { code: 'files-skipped', message };
    const read = Object.fromEntries(names.map((name) => [fileKey('include', name), 'true']));
    return withRemedy('files-skipped', message, 'read them too', read);
  });
}

export function logNotice({ name }: Text): Notice {
  const fact = `${name} looks like a log, so each of its lines is a row. A pattern with named groups makes columns of them.`;
  return withRemedy('log-read', fact, 'read it as a table', { format: 'csv' });
}

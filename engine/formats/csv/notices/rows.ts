import type { Notice } from '../../../model/notice.ts';
import { REPAIRED_UTF8 } from '../code-pages.ts';
import { ROW_FAULTS, type Reading, type RowFault, type Source } from '../reading.ts';
import { totalsNotice } from './layout.ts';
import { counted, listed, withRemedy } from './wording.ts';

const FAULT_NOTICES: Record<RowFault, (count: number, place: string) => Notice> = {
  broken: (count, place) => ({
    code: 'bad-rows-skipped',
    message: `Skipped ${counted(count, 'broken row')} with an unclosed quote or too many fields ${place}.`,
  }),
  short: (count, place) => ({
    code: 'short-rows-padded',
    message: `Padded ${counted(count, 'short row')} with missing values, for having too few fields ${place}.`,
  }),
  empty: (count, place) =>
    withRemedy(
      'empty-rows-skipped',
      `Skipped ${counted(count, 'empty row')} ${place}.`,
      'keep them',
      {
        'empty-rows': 'keep',
      },
    ),
  spare: (count, place) => ({
    code: 'empty-fields-dropped',
    message: `Dropped extra empty fields from the end of ${counted(count, 'row')} ${place}. If a value there holds an unquoted delimiter, the values after it are in the wrong columns.`,
  }),
  strayQuote: (count, place) =>
    withRemedy(
      'stray-quotes',
      `Kept unescaped quotes inside quoted fields as text in ${counted(count, 'row')} ${place}.`,
      'read every quote as text',
      { quote: 'none' },
    ),
};

function encodingNotice({ options }: Reading, { name, encoding }: Source): Notice | undefined {
  if (encoding === REPAIRED_UTF8) {
    const fact = `${name} mixes encodings: bytes that are not UTF-8 were read as windows-1252.`;
    return { code: 'encoding-mixed', message: `${fact} If letters look wrong, set encoding.` };
  }
  if (options.encoding || encoding.startsWith('utf-')) return undefined;
  const fact = `${name} is not UTF-8, and was read in the encoding ${encoding}.`;
  return { code: 'encoding-assumed', message: `${fact} If letters look wrong, set encoding.` };
}

function absentColumnsNotice({ fields }: Reading, { name, fieldOf }: Source): Notice | undefined {
  const absent = fields.filter((_, column) => fieldOf[column]! < 0).map((field) => field.name);
  if (absent.length === 0) return undefined;
  const message = `${name} has no column ${listed(absent)}, so its rows have missing values there.`;
  return { code: 'columns-absent', message };
}

export function sourceNotices(reading: Reading, source: Source): Notice[] {
  const faults = ROW_FAULTS.map((kind) => {
    const fault = source.faults[kind];
    const first = fault?.count === 1 ? '' : 'the first on ';
    return (
      fault && FAULT_NOTICES[kind](fault.count, `(${first}line ${fault.line} of ${source.name})`)
    );
  });
  return [
    encodingNotice(reading, source),
    ...source.notices.filter((notice) => !notice.column),
    reading.rows === undefined ? undefined : totalsNotice(source),
    absentColumnsNotice(reading, source),
    ...faults,
  ].filter((notice) => notice !== undefined);
}

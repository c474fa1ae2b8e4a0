import type { Notice } from '../../../model/notice.ts';
import { fileOptions, forFile } from '../../../model/read-options.ts';
import { REPAIRED_UTF8 } from '../code-pages.ts';
import { ROW_FAULTS, type Reading, type RowFault, type Source } from '../reading.ts';
import { constantOf } from '../table.ts';
import { totalsNotice } from './totals.ts';
import { counted, listed, MOST_ALIKE, QUOTES_AS_TEXT, reworded, withRemedy } from './wording.ts';

const FAULT_NOTICES: Record<RowFault, (count: number, place: string) => Notice> = {
  broken: (count, place) => ({
    code: 'bad-rows-skipped',
    message: `Skipped ${counted(count, 'broken row')} ${place}.`,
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
  spare: (count, place) =>
    withRemedy(
      'empty-fields-dropped',
      `Dropped extra empty fields from the end of ${counted(count, 'row')} ${place}. If a value there holds an unquoted delimiter, the values after it are in the wrong columns.`,
      'skip such rows',
      { 'long-rows': 'skip' },
    ),
  strayQuote: (count, place) =>
    withRemedy(
      'stray-quotes',
      `Kept unescaped quotes inside quoted fields as text in ${counted(count, 'row')} ${place}.`,
      QUOTES_AS_TEXT.label,
      QUOTES_AS_TEXT.read,
    ),
  comment: (count, place) =>
    withRemedy(
      'comments-skipped',
      `Skipped ${counted(count, 'comment line')} among the rows ${place}.`,
      'keep them as rows',
      { comments: 'keep' },
    ),
  header: (count, place) =>
    withRemedy(
      'headers-skipped',
      `Skipped ${counted(count, 'repeat')} of the header ${place}.`,
      'keep them as rows',
      { 'repeated-headers': 'keep' },
    ),
  unwanted: (count, place) => ({
    code: 'rows-skipped',
    message: `Skipped ${counted(count, 'row')} for holding a word that you chose ${place}.`,
  }),
  folded: (count, place) =>
    withRemedy(
      'rows-in-quotes',
      `In ${counted(count, 'row')} ${place}, a quote runs on over lines that look like rows of their own, and they were read as one cell. If that quote is a stray, those rows are missing.`,
      QUOTES_AS_TEXT.label,
      QUOTES_AS_TEXT.read,
    ),
};

function encodingNotice({ options }: Reading, { name, encoding }: Source): Notice | undefined {
  if (encoding === REPAIRED_UTF8) {
    const fact = `${name} mixes encodings: bytes that are not UTF-8 were read as windows-1252.`;
    return {
      code: 'encoding-mixed',
      message: `${fact} If letters look wrong, choose another encoding.`,
    };
  }
  if (fileOptions(options, name).encoding || encoding.startsWith('utf-')) return undefined;
  const fact = `${name} is not UTF-8, and was read in the encoding ${encoding}.`;
  return {
    code: 'encoding-assumed',
    message: `${fact} If letters look wrong, choose another encoding.`,
  };
}

function absentColumnsNotice(reading: Reading, source: Source): Notice | undefined {
  const { name, fieldOf, isRagged } = source;
  const isAbsent = (column: number) =>
    fieldOf[column]! < 0 && constantOf(reading, source, column) === undefined;
  const absent = reading.fields.filter((_, column) => isAbsent(column)).map((field) => field.name);
  if (absent.length === 0 || isRagged) return undefined;
  const message = `${name} has no column ${listed(absent)}, so its rows have missing values there.`;
  return { code: 'columns-absent', message };
}

/** For each kind of faulty row, a notice for each file or, of many files, one with the total. */
export function faultNotices({ sources }: Reading): Notice[] {
  return ROW_FAULTS.flatMap((kind) => {
    const faulty = sources.filter(({ faults }) => faults[kind]);
    const groups = faulty.length > MOST_ALIKE ? [faulty] : faulty.map((source) => [source]);
    return groups.map((group) => {
      const { name, faults } = group[0]!;
      const count = group.reduce((sum, source) => sum + source.faults[kind]!.count, 0);
      const files = group.length > 1 ? `in ${group.length} files, ` : '';
      const place = `(${files}${count === 1 ? '' : 'the first on '}line ${faults[kind]!.line} of ${name})`;
      const notice = FAULT_NOTICES[kind](count, place);
      const { read } = notice.remedy ?? {};
      if (!read || sources.length === 1) return notice;
      const settings = group.flatMap((source) => Object.entries(forFile(read, source.name)));
      return reworded(notice, '', Object.fromEntries(settings));
    });
  });
}

export function sourceNotices(reading: Reading, source: Source): Notice[] {
  return [
    encodingNotice(reading, source),
    ...source.notices.filter((notice) => !notice.column),
    reading.rows === undefined ? undefined : totalsNotice(source),
    absentColumnsNotice(reading, source),
  ].filter((notice) => notice !== undefined);
}

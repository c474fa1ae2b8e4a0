import { StagelightError } from '../../model/errors.ts';
import type { Limits } from '../../model/limits.ts';
import type { ReadOptions } from '../../model/reading.ts';
import { layoutNotices } from '../notices/layout.ts';
import { markOf } from '../options.ts';
import type { Layout, Text } from '../reading.ts';
import { afterLineEnd, isLineEnd } from '../scan/record-scanner.ts';
import { withFile, type TextFile } from '../scan/text-file.ts';
import { detectDialect, usualNewline } from './dialect.ts';
import { byteOrderMark } from './encoding.ts';
import { detectFooter } from './footer.ts';
import { columnNames, isUnitsRow, judgeHeader } from './header.ts';
import { sampleRows, usualWidth, type Sample, type SampleRow } from './sample.ts';
import { firstTableRow } from './titles.ts';

const HEAD_BYTES = 2 ** 16;
const LONGEST_HEAD = 2 ** 24;
const HEAD_ROWS = 56;

function skipLines({ bytes, end }: Sample, start: number, lines: number): number {
  for (; lines > 0 && start < end; lines--) {
    while (!isLineEnd(bytes[start])) start++;
    start = afterLineEnd(bytes, start);
  }
  return Math.min(start, end);
}

/** The top of a file, long enough to hold a few lines below the skipped ones. */
function readHead(file: TextFile, text: Text, skip: number): Sample {
  for (let size = HEAD_BYTES; ; size *= 4) {
    const lines = file.readLines(0, size, text.size);
    const start = byteOrderMark(lines.bytes)?.length ?? 0;
    const sample = { ...lines, start, decoding: text.decoding };
    if (lines.isLast || skipLines(sample, start, skip + 4) < lines.end) return sample;
    if (size >= LONGEST_HEAD) return sample;
  }
}

function linesLayout(text: Text, head: Sample, skip: number): Layout {
  const newline = usualNewline(head);
  return {
    ...text,
    dialect: { delimiter: '', quote: '', escape: '', trim: false, newline },
    start: Math.min(skipLines(head, head.start, skip), text.size),
    end: text.size,
    firstLine: skip + 1,
    skippedLines: skip,
    footerLines: 0,
    hasHeader: false,
    names: ['line'],
    width: 1,
    headerWidth: 1,
    notices: [],
  };
}

/** R leaves the column of row names out of the header. */
function lacksRowName(
  header: SampleRow,
  body: SampleRow[],
  head: Sample,
  layout: Pick<Layout, 'dialect'>,
): boolean {
  const isOneLonger = (row: SampleRow) => row.cells.length === header.cells.length + 1;
  const isQuoted = (row: SampleRow) =>
    head.bytes.toString('latin1', row.start, row.start + 1) === layout.dialect.quote;
  return (
    body.length > 1 &&
    body.every(isOneLonger) &&
    body.some((row) => row.cells.at(-1)!.trim() !== '') &&
    new Set(body.map((row) => row.cells[0])).size === body.length &&
    (/\s/.test(layout.dialect.delimiter) || body.every(isQuoted))
  );
}

const extentOf = (cells: string[]) => cells.findLastIndex((cell) => cell.trim() !== '') + 1;
const linesIn = (rows: SampleRow[]) => rows.reduce((sum, row) => sum + row.lines, 0);

function givenFooter({ footer }: ReadOptions): number | undefined {
  return footer === undefined ? undefined : Number({ true: 1, false: 0 }[footer] ?? footer);
}

function tableLayout(file: TextFile, text: Text, head: Sample, options: ReadOptions): Layout {
  const firstLine = head.bytes.toString('latin1', head.start, head.start + 24);
  const declared = /^"?sep=([^\r\n\w\x80-\xff])"?[,;\t]*[\r\n]/i.exec(firstLine)?.[1];
  const skipped = Math.max(Number(options.skip ?? 0), declared ? 1 : 0);
  const sample = { ...head, start: skipLines(head, head.start, skipped) };
  const given = text.workbook ? ',' : (markOf(options.delimiter) ?? declared);
  const dialect = detectDialect(
    sample,
    text.workbook
      ? { quote: '"', escape: '"', trim: 'false', ...(options.trim && { trim: options.trim }) }
      : options,
    given,
  );

  const rows = sampleRows(sample, dialect, HEAD_ROWS);
  const top = options.skip ? rows.findIndex((row) => row.filled > 0) : firstTableRow(rows);
  const first = rows[top];
  if (!first || first.filled === 0) {
    const where = skipped > 0 && options.skip ? ` below line ${skipped}` : '';
    const cause = head.isLast
      ? `is empty${where}`
      : `has no line end in its first ${LONGEST_HEAD / 2 ** 20} MB`;
    throw new StagelightError(
      'invalid-input',
      `${text.name} ${cause}, so there is no table to read.`,
    );
  }
  let body = rows.slice(top + 1).filter((row) => row.filled > 0 && !row.isFaulty);
  const verdict = options.header
    ? options.header === 'true'
      ? 'header'
      : 'data'
    : judgeHeader(first, body);
  const hasHeader = verdict !== 'data';
  const units =
    hasHeader && !options.header && body[0] && isUnitsRow(body[0], body.slice(1))
      ? body[0]
      : undefined;
  body = hasHeader ? body.slice(units ? 1 : 0) : [first, ...body];
  const dataRow = hasHeader ? rows.indexOf(units ?? first) + 1 : top;

  const usual = usualWidth(body);
  let written = first.cells;
  if (!hasHeader)
    written = Array<string>(
      options.skip
        ? Math.max(...body.map((row) => row.cells.length))
        : Math.max(usual, first.cells.length),
    ).fill('');
  else if (lacksRowName(first, body, head, { dialect })) written = ['', ...written];
  const used = Math.max(1, extentOf(written), ...body.map((row) => extentOf(row.cells)));
  const names = columnNames(written).slice(0, used);
  const endsInDelimiter =
    usual > names.length &&
    body.some((row) => row.cells.length === usual && extentOf(row.cells) <= names.length);

  const layout: Layout = {
    ...text,
    dialect,
    start: Math.min(rows[dataRow - 1]?.next ?? sample.start, text.size),
    end: text.size,
    firstLine: skipped + linesIn(rows.slice(0, dataRow)) + 1,
    skippedLines: skipped + linesIn(rows.slice(0, top)),
    footerLines: 0,
    hasHeader,
    names,
    width: endsInDelimiter ? usual : names.length,
    headerWidth: written.length,
    notices: [],
  };
  if (first.isUnclosed && hasHeader) {
    const line = head.bytes.toString('utf8', first.start, first.next).trim().slice(0, 300);
    throw new StagelightError(
      'invalid-input',
      `Line ${layout.skippedLines + 1} of ${text.name} opens a quote that is never closed:\n  ${line}\nMend the line, or set quote=none.`,
    );
  }
  const footer = detectFooter(file, layout, body, givenFooter(options));
  const titles = rows.slice(0, top).filter((row) => row.filled > 0);
  const header = hasHeader ? written : undefined;
  const found = { ...layout, end: footer.end, footerLines: footer.lines, totals: footer.totals };
  return {
    ...found,
    notices: layoutNotices(found, options, {
      titles,
      verdict,
      header,
      units,
      note: footer.note,
      body,
    }),
  };
}

/** Finds the table in a file: its dialect, its header, and where its data starts and ends. */
export function detectLayout(text: Text, options: ReadOptions, limits: Limits): Layout {
  const layout = withFile(text, (file) => {
    const skip = Number(options.skip ?? 0);
    const head = readHead(file, text, skip);
    return options.format === 'lines'
      ? linesLayout(text, head, skip)
      : tableLayout(file, text, head, options);
  });
  checkColumnCount(text.name, layout.headerWidth, limits.columns);
  return layout;
}

export function checkColumnCount(name: string, count: number, limit: number): void {
  if (count <= limit) return;
  throw new StagelightError(
    'limit-exceeded',
    `${name} has ${count} columns, past the limit of ${limit} columns. Check its delimiter, or raise the limit.`,
  );
}

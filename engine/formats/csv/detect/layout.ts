import { StagelightError } from '../../../model/errors.ts';
import type { Limits } from '../../../model/limits.ts';
import { isFirstRules } from '../../../model/read-options.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import { formatSize } from '../../../model/size.ts';
import { offering, QUOTES_AS_TEXT } from '../notices/wording.ts';
import { checkMarks, markOf } from '../options.ts';
import type { Dialect, Layout, Text } from '../reading.ts';
import { withFile, type TextFile } from '../scan/text-file.ts';
import { detectDialect, usualNewline } from './dialect.ts';
import { fieldMarks, sheetMargin } from './field-marks.ts';
import { detectFooter } from './footer.ts';
import { declaredDelimiter, LONGEST_HEAD, longPreamble, readHead, skipLines } from './head.ts';
import { interruptions } from './interruptions.ts';
import { layoutNotices } from './layout-notices.ts';
import { sampleRows, withContent, type TextSample, type SampleRow } from './sample.ts';
import { detectShape } from './shape.ts';
import { findSubtotal } from './subtotals.ts';
import { chooseTable, findTables } from './tables.ts';
import { firstTableRow } from './titles.ts';

const HEAD_ROWS = 56;

const linesIn = (rows: SampleRow[]) => rows.reduce((sum, row) => sum + row.lines, 0);

function linesLayout(text: Text, head: TextSample, skip: number): Layout {
  return {
    ...text,
    dialect: { delimiter: '', quote: '', escape: '', trim: false, newline: usualNewline(head) },
    start: Math.min(skipLines(head, skip).start, text.size),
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

/** A sheet is stored as plain CSV. */
function sheetDialect({ trim }: ReadOptions): Dialect {
  return { delimiter: ',', quote: '"', escape: '', trim: trim === 'true', newline: '\n' };
}

function noTable({ name }: Text, { isLast }: TextSample, { skip }: ReadOptions): StagelightError {
  const cause = isLast
    ? `is empty below line ${skip!}`
    : `has no whole row in its first ${formatSize(LONGEST_HEAD)}`;
  return new StagelightError('invalid-input', `${name} ${cause}, so there is no table to read.`);
}

function unclosedHeader(layout: Layout, { bytes }: TextSample, header: SampleRow): StagelightError {
  const line = bytes.toString('utf8', header.start, header.next).trim().slice(0, 300);
  const fact = `Line ${layout.skippedLines + 1} of ${layout.name} opens a quote that is never closed:\n  ${line}`;
  return offering(fact, 'Mend the line, or set quote=none.', [QUOTES_AS_TEXT]);
}

function givenFooter({ footer }: ReadOptions): number | undefined {
  return footer === undefined ? undefined : Number({ true: 1, false: 0 }[footer] ?? footer);
}

/** A log's columns are known, and every line of it is a row. */
function logLayout(text: Text, head: TextSample, skip: number, names: string[]): Layout {
  const lines = linesLayout(text, head, skip);
  const { delimiter, form } = text.recast!;
  const message = `${text.name} was read as a log, each line in ${form!}.`;
  const layout = {
    ...lines,
    dialect: { ...lines.dialect, delimiter },
    names,
    width: names.length,
    headerWidth: names.length,
    notices: [{ code: 'log-read', message }],
  };
  const body = sampleRows(skipLines(head, skip), layout.dialect, HEAD_ROWS);
  return { ...layout, marks: fieldMarks(layout, body) };
}

function dialectOf(
  text: Text,
  sample: TextSample,
  options: ReadOptions,
  declared?: string,
): Dialect {
  const { workbook, recast } = text;
  if (workbook) return sheetDialect(options);
  if (!recast) return detectDialect(sample, options, markOf(options.delimiter) ?? declared);
  return detectDialect(
    sample,
    recast.quote ? options : { ...options, quote: 'none' },
    recast.delimiter,
  );
}

function tableLayout(
  file: TextFile,
  text: Text,
  head: TextSample,
  options: ReadOptions,
): Layout | undefined {
  const isCurrent = !isFirstRules(options);
  const declared = declaredDelimiter(head);
  // The last comment may be the header, so it is judged with the rows.
  const preamble = isCurrent && !options.skip && !text.workbook ? longPreamble(head) - 1 : 0;
  let skipped = Math.max(Number(options.skip ?? 0), declared ? 1 : 0, preamble);
  if (preamble > 0) head = readHead(file, text, skipped);
  const dialect = dialectOf(text, skipLines(head, skipped), options, declared);

  const seeksTables = (isCurrent && !options.skip) || options.table;
  const tables = seeksTables ? findTables(skipLines(head, skipped), dialect) : [];
  const chosen = chooseTable(text, tables, options);
  const table = tables[chosen];
  const lines = tables.map((one) => skipped + one.lines + 1);
  const sample = skipLines(head, skipped);
  if (table) Object.assign(sample, { start: table.start, end: table.end ?? head.end });
  skipped += table?.lines ?? 0;

  const rows = sampleRows(sample, dialect, HEAD_ROWS);
  const top =
    options.skip || table
      ? rows.findIndex((row) => row.filled > 0)
      : firstTableRow(rows, dialect, isCurrent);
  if (top < 0 && head.isLast && !(Number(options.skip) > 0)) return undefined;
  if (top < 0) throw noTable(text, head, options);

  const shape = detectShape(rows.slice(top), dialect, options);
  const aboveData = rows.slice(0, top + shape.dataRow);
  const layout: Layout = {
    ...text,
    dialect,
    start: Math.min(aboveData.at(-1)?.next ?? sample.start, text.size),
    end: table?.end ?? text.size,
    firstLine: skipped + linesIn(aboveData) + 1,
    skippedLines: skipped + linesIn(rows.slice(0, top)),
    footerLines: 0,
    hasHeader: shape.header !== undefined,
    headerRows: shape.headerRows,
    isRagged: shape.isRagged,
    tables: table && { chosen: chosen + 1, lines },
    names: shape.names,
    width: shape.width,
    headerWidth: shape.headerWidth,
    notices: [],
  };
  if (layout.hasHeader && rows[top]!.isUnclosed) throw unclosedHeader(layout, head, rows[top]!);

  const footer = detectFooter(
    file,
    layout,
    shape.body,
    givenFooter(options) ?? (shape.isRagged ? 0 : undefined),
  );
  const found: Layout = {
    ...layout,
    end: footer.end,
    footerLines: footer.lines,
    totals: footer.totals,
  };
  const titles = withContent([
    ...(preamble > 0 ? sampleRows(head, dialect, 1).slice(0, 1) : []),
    ...rows.slice(0, top),
  ]);
  if (isCurrent) {
    Object.assign(found, interruptions(found, head, [...titles, rows[top]!], shape, options));
    found.margin = sheetMargin(found, shape.header && rows[top]);
    found.marks = fieldMarks(found, shape.body);
  }
  const subtotal = isCurrent ? findSubtotal(file, found, shape.body) : undefined;
  const findings = { ...shape, titles, note: footer.note, subtotal };
  return { ...found, notices: layoutNotices(found, options, findings) };
}

/** Finds the table in a file: its dialect, its header, and where its data starts and ends. A blank file has none. */
export function detectLayout(text: Text, options: ReadOptions, limits: Limits): Layout | undefined {
  checkMarks(options);
  const layout = withFile(text, (file) => {
    const skip = Number(options.skip ?? 0);
    const head = readHead(file, text, skip);
    if (text.recast?.columns) return logLayout(text, head, skip, text.recast.columns);
    return options.format === 'lines'
      ? linesLayout(text, head, skip)
      : tableLayout(file, text, head, options);
  });
  if (layout) checkColumnCount(text.name, layout.headerWidth, limits.columns);
  return layout;
}

export function checkColumnCount(name: string, count: number, limit: number): void {
  if (count <= limit) return;
  throw new StagelightError(
    'limit-exceeded',
    `${name} has ${count} columns, past the limit of ${limit} columns. Check its delimiter, or raise the limit.`,
  );
}

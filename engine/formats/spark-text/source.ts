// As in Spark, a line end always ends a record, so a split is exact. Under `multiLine` it is a whole file.
import type { Batch } from '../../columns/batch.ts';
import { batchOf, columnOf } from '../../columns/values.ts';
import { isSet } from '../../expressions/documents/options.ts';
import { withScratch } from '../../kernels/arena.ts';
import { CsvWorkspace } from '../csv/kernel/workspace.ts';
import { TextBlock, USUAL_SIZE } from '../csv/scan/block.ts';
import { firstLineStart } from '../csv/scan/first-record.ts';
import { withFile } from '../csv/scan/text-file.ts';
import { groupBySize, type SplitOutput, type TableSource } from '../source.ts';
import { repeated } from '../typed/folder-columns.ts';
import { CsvBlocks } from './csv-blocks.ts';
import { csvRows, CsvSurvey, multiLineRecords } from './csv-rows.ts';
import { jsonRows, jsonSurvey } from './json-rows.ts';
import type { RecordReader, SparkFile, SparkText } from './table.ts';

/** The records that start at or after `from`, and before `to`. */
interface Piece {
  file: SparkFile;
  from: number;
  to: number;
  bytes: number;
}

export interface SparkSplit {
  /** Without its files. */
  table: SparkText;
  pieces: Piece[];
  bytes: number;
}

interface Consumer {
  columns: number[];
  /** For the chunks of the blocks that it takes. */
  output: SplitOutput;
  records(records: string[]): void;
  /** Takes the block that was cut, or declines it. */
  block(blocks: CsvBlocks, bytesLeft: number): boolean;
}

const isOneRecord = ({ format, options }: SparkText) =>
  format !== 'csv' && isSet(options, format === 'json' ? 'multiLine' : 'wholetext');

function piecesOf(table: SparkText, splitBytes: number): Piece[] {
  const isWhole = isOneRecord(table) || isSet(table.options, 'multiLine');
  return table.files.flatMap((file) => {
    const size = file.end - file.start;
    const count = isWhole ? 1 : Math.ceil(size / splitBytes);
    const cut = (i: number) => file.start + Math.round((size * i) / count);
    return Array.from({ length: count }, (_, i) => {
      return { file, from: cut(i), to: cut(i + 1), bytes: cut(i + 1) - cut(i) };
    });
  });
}

function readPiece(table: SparkText, { file, from, to }: Piece, consumer: Consumer): void {
  withFile(file, (text) => {
    if (isOneRecord(table)) return consumer.records([text.read(from, to).toString()]);
    withScratch((arena) => {
      const kernel = new CsvWorkspace(arena);
      const block = new TextBlock(kernel, text, { end: file.end, dialect: { newline: '\n' } });
      const blocks =
        table.format === 'csv'
          ? new CsvBlocks(kernel, table, consumer.columns, consumer.output)
          : undefined;
      const isMultiLine = blocks && isSet(table.options, 'multiLine');
      let position = from === file.start ? from : firstLineStart(text, from, to, file.end);
      let unfinished = '';
      for (let size = USUAL_SIZE; position < to;) {
        block.load(position, to, size);
        if (block.end === block.start) {
          // A line that is longer than a block. It may well run past the piece's end.
          do block.loadSize(position, (size *= 2));
          while (block.end === block.start);
          block.end =
            block.start + block.text().findIndex((byte) => byte === 10 || byte === 13) + 1;
        }
        const cut = size === USUAL_SIZE && unfinished === '' ? (blocks?.cut(block) ?? 0) : 0;
        size = USUAL_SIZE;
        if (cut > 0 && consumer.block(blocks!, to - position)) {
          position += cut;
          continue;
        }
        const lines = block.text().toString();
        blocks?.flush();
        position += block.end - block.start;
        if (lines.endsWith('\r') && position < file.end)
          position += +(text.read(position, position + 1)[0] === 10);
        if (!isMultiLine) consumer.records(lines.split(/\r\n?|\n/).slice(0, -1));
        else {
          const { records, rest } = multiLineRecords(unfinished + lines, table.options);
          unfinished = rest;
          consumer.records(records);
        }
      }
      blocks?.flush();
      if (unfinished !== '') consumer.records([unfinished]);
    });
  });
}

function readerOf(table: SparkText, columns: number[]): RecordReader {
  if (table.format === 'csv') return csvRows(table, columns);
  if (table.format === 'json') return jsonRows(table, columns);
  return {
    read: (lines) => ({
      length: lines.length,
      columns: columns.map(() => columnOf('text', lines)),
    }),
  };
}

/** The struct type that a split's values suggest. */
export function surveySplit({ table, pieces }: Omit<SparkSplit, 'bytes'>) {
  const survey = table.format === 'csv' ? new CsvSurvey(table) : jsonSurvey(table);
  for (const piece of pieces) {
    readPiece(table, piece, {
      columns: [],
      output: { push() {} },
      records: (records) => survey.add(records),
      block: (blocks) => (blocks.survey(survey as CsvSurvey), true),
    });
  }
  return survey.type();
}

function readSplit({ table, pieces }: SparkSplit, columns: number[], output: SplitOutput) {
  const width = table.fields.length;
  const own = columns.filter((column) => column < width);
  const reader = readerOf(table, own);
  for (const piece of pieces) {
    const give = ({ length, columns: read }: Batch) => {
      const columnAt = (i: number) =>
        i < width
          ? read[own.indexOf(i)]!
          : repeated(
              table.folderFields[i - width]!.type,
              piece.file.folderValues[i - width]!,
              length,
            );
      if (length > 0) output.push({ length, columns: columns.map(columnAt) });
    };
    readPiece(table, piece, {
      columns: own,
      output: { ...output, push: give },
      records: (records) => give(reader.read(records)),
      block: (blocks, bytesLeft) => blocks.read(bytesLeft),
    });
  }
}

const bytesOf = ({ files }: SparkText) => files.reduce((sum, f) => sum + f.end - f.start, 0);

function splitsOf(table: SparkText, groups: Piece[][]): SparkSplit[] {
  return groups.map((pieces) => ({
    table: { ...table, files: [] },
    pieces,
    bytes: pieces.reduce((sum, piece) => sum + piece.bytes, 0),
  }));
}

export const sparkTextSource: TableSource<SparkText, SparkSplit, void> = {
  schema: ({ surveys, fields, folderFields }) =>
    surveys ? [{ name: 'types', type: 'text' }] : [...fields, ...folderFields],
  statistics: (table) => ({ bytes: bytesOf(table) }),
  splits(table, _, splitBytes) {
    // Half, so that the pieces of one large file are not paired.
    return splitsOf(table, groupBySize(piecesOf(table, splitBytes), splitBytes / 2));
  },
  sampleSplits(table, count, bytes) {
    if (isOneRecord(table)) return [];
    const pieces = piecesOf(table, Math.max(bytesOf(table) / count, bytes * 2));
    const step = Math.ceil(pieces.length / count);
    const starts = pieces
      .filter((_, i) => i % step === 0)
      .map((piece) => {
        const size = Math.min(piece.bytes, pieces.length > 1 ? bytes : bytes * 2);
        return [{ ...piece, to: piece.from + size, bytes: size }];
      });
    // A malformed record is for the run to find.
    return splitsOf({ ...table, options: new Map([...table.options, ['mode', '']]) }, starts);
  },
  read(split, { columns }, output) {
    if (!output) return;
    if (!split.table.surveys) return readSplit(split, columns, output);
    output.push(batchOf(['text'], [[JSON.stringify(surveySplit(split))]]));
  },
  cacheKey: ({ format, options, files, fields, folderFields }, column) =>
    JSON.stringify([format, [...options], files, fields, folderFields, column]),
};

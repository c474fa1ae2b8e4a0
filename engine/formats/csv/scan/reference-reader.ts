// The plain reader: a record and a value at a time, from the top of the file. It serves previews
// and the list of broken rows, and the property tests hold the fast reader equal to it.
import type { Batch, Value } from '../../../columns/batch.ts';
import { batchOf } from '../../../columns/values.ts';
import { decodeText } from '../code-pages.ts';
import { missingRule } from '../options.ts';
import type { Reading, Source } from '../reading.ts';
import { asWritten } from '../recast-lines.ts';
import { constantOf } from '../table.ts';
import { cellValue, parseCell } from '../values/cell.ts';
import { clockText } from '../values/clocks.ts';
import { clockOf } from '../values/typing.ts';
import { RecordScanner } from './record-scanner.ts';
import { isLeftOut, longestRecord, RowRules } from './row-rules.ts';
import { TextFile } from './text-file.ts';

const STEP_BYTES = 2 ** 16;

interface ScannedRecord {
  record: RecordScanner;
  bytes: Buffer;
  start: number;
  line: number;
}

function* records(reading: Reading, source: Source): Generator<ScannedRecord> {
  const record = new RecordScanner(source.dialect);
  const file = new TextFile(source);
  let line = source.firstLine;
  try {
    for (let position = source.start, size = STEP_BYTES; position < source.end;) {
      const { bytes, end, isLast } = file.readLines(position, size, source.end);
      const isLongest = size > longestRecord(reading);
      let start = 0;
      while (start < end && record.scan(bytes, start, end, isLast || (isLongest && start === 0))) {
        yield { record, bytes, start, line };
        line += record.lines;
        start = record.next;
      }
      if (start === 0 && isLongest) return;
      position += start;
      size = start === 0 ? size * 2 : STEP_BYTES;
    }
  } finally {
    file.close();
  }
}

function* rowsOf(reading: Reading, source: Source): Generator<Value[]> {
  const rules = new RowRules(reading, source);
  const missing = reading.fields.map(({ name }) => missingRule(reading.options, name).words);
  const clocks = reading.fields.map((_, column) => clockOf(reading, column));
  const empty = reading.options.format === 'lines' ? '' : null;
  for (const { record, bytes, start } of records(reading, source)) {
    if (isLeftOut(rules.faultOf(record, bytes, start))) continue;
    yield reading.fields.map(({ type }, column) => {
      const field = source.fieldOf[column]!;
      if (field >= record.count) return null;
      const text =
        field < 0
          ? (constantOf(reading, source, column) ?? '')
          : decodeText(record.value(bytes, field), source.decoding);
      if (text === '' || missing[column]!.includes(text.trim())) return empty;
      if (type === 'text') return clocks[column] ? clockText(text, clocks[column]) : text;
      return cellValue(parseCell(text), type, source.spellings[column]!) ?? null;
    });
  }
}

/** The table's first rows. */
export function previewRows(reading: Reading, count: number): Batch {
  const rows: Value[][] = [];
  for (const source of reading.sources) {
    for (const row of rows.length < count ? rowsOf(reading, source) : []) {
      if (rows.push(row) >= count) break;
    }
  }
  const types = reading.fields.map((field) => field.type);
  return batchOf(types, rows);
}

const quoted = (text: string) => `"${text.replace(/^[-=+@\t]/, "'$&").replaceAll('"', '""')}"`;

/** The rows that `bad-rows=skip` leaves out, as CSV that is safe to open in a spreadsheet. */
export function* badRows(reading: Reading): Iterable<Uint8Array> {
  yield Buffer.from('file,line,cause,text\n');
  for (const source of reading.sources) {
    const rules = new RowRules(reading, source);
    for (const { record, bytes, start, line } of records(reading, source)) {
      if (rules.faultOf(record, bytes, start) !== 'broken') continue;
      const text = asWritten(
        source,
        decodeText(bytes.subarray(start, record.next), source.decoding),
      );
      const cells = [source.name, rules.cause, text.replace(/\r?\n$|\r$/, '')].map(quoted);
      yield Buffer.from(`${cells[0]!},${line},${cells[1]!},${cells[2]!}\n`);
    }
  }
}

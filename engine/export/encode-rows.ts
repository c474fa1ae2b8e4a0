import type { Batch, Column, Dictionary } from '../columns/batch.ts';
import { toCell } from '../columns/cells.ts';
import { dictionaryOf } from '../columns/dictionary.ts';
import { sliceBatch } from '../columns/select.ts';
import { columnValues } from '../columns/values.ts';
import type { DataType } from '../model/data-type.ts';
import { DIALECTS, QUOTE, type Dialect, type DialectName } from './dialects.ts';
import {
  LONGEST_VALUE,
  writeAscii,
  writeDate,
  writeNumber,
  writeTimestamp,
} from './value-bytes.ts';

const TEXT = 0;
const NUMBER = 1;
const DATE = 2;
const TIMESTAMP = 3;
/** Text that is already spelt as the format wants it. */
const VERBATIM = 4;

/** A column in the one shape that the row loop reads, whatever its type. */
interface Source {
  kind: number;
  nulls: Uint8Array | null;
  values: Float64Array;
  codes: Int32Array;
  dictionary: Dictionary;
}

const NO_VALUES = new Float64Array(0);
const NO_CODES = new Int32Array(0);
const BOOLEANS = dictionaryOf(['false', 'true']);

/** A batch that might need more is halved. */
const CHUNK_BYTES = 2 ** 22;

function sourceOf(column: Column, type: DataType, { isJson }: Dialect): Source {
  const { nulls } = column;
  const text = (kind: number, codes: Int32Array, dictionary: Dictionary) => ({
    kind,
    nulls,
    values: NO_VALUES,
    codes,
    dictionary,
  });
  if (column.kind === 'double') {
    const kind = type === 'date' ? DATE : type === 'timestamp' ? TIMESTAMP : NUMBER;
    return { kind, nulls, values: column.values, codes: NO_CODES, dictionary: BOOLEANS };
  }
  if (column.kind === 'text') return text(TEXT, column.codes, column.dictionary);
  if (column.kind === 'boolean') return text(VERBATIM, Int32Array.from(column.values), BOOLEANS);
  const isList = column.kind === 'list';
  const spelt = columnValues(column).map((value) =>
    isJson || isList ? JSON.stringify(toCell(value, type)) : String(value),
  );
  return text(
    isList && !isJson ? TEXT : VERBATIM,
    Int32Array.from(spelt.keys()),
    dictionaryOf(spelt),
  );
}

function mostBytes(sources: readonly Source[], rows: number, { growth }: Dialect): number {
  let total = rows * (sources.length + 1) * LONGEST_VALUE;
  for (const { codes, dictionary } of sources) {
    const { offsets } = dictionary;
    for (let row = 0; row < codes.length; row++) {
      total += (offsets[codes[row]! + 1]! - offsets[codes[row]!]!) * growth;
    }
  }
  return total;
}

function writeValue(out: Uint8Array, at: number, source: Source, row: number, dialect: Dialect) {
  const { kind } = source;
  if (kind === TEXT || kind === VERBATIM) {
    const { bytes, offsets } = source.dictionary;
    const start = offsets[source.codes[row]!]!;
    const end = offsets[source.codes[row]! + 1]!;
    if (kind === TEXT) return dialect.writeText(out, at, bytes, start, end);
    for (let from = start; from < end; from++) out[at + from - start] = bytes[from]!;
    return at + end - start;
  }
  const value = source.values[row]!;
  const quotes = +(dialect.isJson && (kind !== NUMBER || !Number.isFinite(value)));
  out[at] = QUOTE;
  let end: number;
  if (kind === NUMBER) end = writeNumber(out, at + quotes, value);
  else if (kind === DATE) end = writeDate(out, at + quotes, value);
  else end = writeTimestamp(out, at + quotes, value);
  out[end] = QUOTE;
  return end + quotes;
}

function writeRows(out: Uint8Array, sources: readonly Source[], rows: number, dialect: Dialect) {
  const { rowStart, separator, rowEnd } = dialect;
  const missing = sources.length === 1 ? dialect.missingAlone : dialect.missing;
  let at = 0;
  for (let row = 0; row < rows; row++) {
    at = writeAscii(out, at, rowStart);
    for (let i = 0; i < sources.length; i++) {
      const source = sources[i]!;
      if (i > 0) out[at++] = separator;
      if (source.nulls !== null && source.nulls[row] === 1) at = writeAscii(out, at, missing);
      else at = writeValue(out, at, source, row, dialect);
    }
    at = writeAscii(out, at, rowEnd);
  }
  return at;
}

let scratch = new Uint8Array(0);

/** A batch's rows as text, in chunks that each own their memory. Batches can be encoded apart. */
export function* encodeRows(
  batch: Batch,
  types: readonly DataType[],
  name: DialectName,
): Generator<Uint8Array<ArrayBuffer>> {
  const dialect = DIALECTS[name];
  const { length } = batch;
  const rowsThatFit = Math.ceil(CHUNK_BYTES / 2 / LONGEST_VALUE / (types.length + 1));
  if (length > rowsThatFit) {
    for (let start = 0; start < length; start += rowsThatFit) {
      yield* encodeRows(sliceBatch(batch, start, start + rowsThatFit), types, name);
    }
    return;
  }
  const sources = batch.columns.map((column, i) => sourceOf(column, types[i]!, dialect));
  const needed = mostBytes(sources, length, dialect);
  if (needed > CHUNK_BYTES && length > 1) {
    yield* encodeRows(sliceBatch(batch, 0, length >> 1), types, name);
    yield* encodeRows(sliceBatch(batch, length >> 1, length), types, name);
  } else if (length > 0) {
    if (scratch.length === 0) scratch = new Uint8Array(CHUNK_BYTES);
    const out = needed > CHUNK_BYTES ? new Uint8Array(needed) : scratch;
    yield out.slice(0, writeRows(out, sources, length, dialect));
  }
}

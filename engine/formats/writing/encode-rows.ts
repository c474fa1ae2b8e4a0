import type { Batch, Column } from '../../columns/batch.ts';
import { formatDate, formatTimestamp } from '../../columns/calendar.ts';
import { toCell } from '../../columns/cells.ts';
import { columnOf, columnValues } from '../../columns/values.ts';
import type { DataType } from '../../model/data-type.ts';
import { WasmKernel } from '../../wasm-kernel.ts';
import { isFormula } from '../../model/formulas.ts';
import { CELL_BYTES, Dialect, Kind, STRIP_CELLS, Word } from './kernel/shared.as.ts';

interface RowsExports {
  writeRows(
    columns: number,
    width: number,
    firstRow: number,
    rows: number,
    dialect: Dialect,
    out: number,
    capacity: number,
    cells: number,
  ): number;
  bytesWritten(): number;
}

type Kernel = WasmKernel<RowsExports>;

const CHUNK_BYTES = 2 ** 20;

function startKernel(): Kernel {
  const decoder = new TextDecoder();
  const host = {
    spell(at: number, kind: Kind, value: number) {
      const format =
        kind === Kind.Number ? String : kind === Kind.Date ? formatDate : formatTimestamp;
      const text = format(value);
      const { bytes } = kernel;
      for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
      return at + text.length;
    },
    isFormula: (start: number, end: number) =>
      isFormula(decoder.decode(kernel.bytes.subarray(start, end))),
  };
  const kernel: Kernel = new WasmKernel('rows', { 'host.as': host });
  return kernel;
}

/** Kernels not in use. An encoding keeps its own while it waits for its reader. */
const idle: Kernel[] = [];

function kindOf(column: Column, type: DataType): Kind {
  if (column.kind === 'text') return Kind.Text;
  if (column.kind === 'boolean') return Kind.Boolean;
  if (column.kind === 'long') return Kind.Long;
  return type === 'date' ? Kind.Date : type === 'timestamp' ? Kind.Timestamp : Kind.Number;
}

/** Copies a column into the kernel, and fills in the words that describe it. */
function load(
  kernel: Kernel,
  column: Column,
  type: DataType,
  dialect: Dialect,
  words: Uint32Array,
) {
  if (column.kind === 'list') {
    const texts = columnValues(column).map((list) => list && JSON.stringify(toCell(list, type)));
    load(kernel, columnOf('text', texts), 'text', dialect, words);
    if (dialect === Dialect.Json || dialect === Dialect.JsonLines) words[Word.Kind] = Kind.Verbatim;
    return;
  }
  words[Word.Kind] = kindOf(column, type);
  words[Word.Nulls] = column.nulls ? kernel.put(column.nulls) : 0;
  words[Word.Values] = kernel.put(column.kind === 'text' ? column.codes : column.values);
  if (column.kind !== 'text') return;
  words[Word.Offsets] = kernel.put(column.dictionary.offsets);
  words[Word.Bytes] = kernel.put(column.dictionary.bytes);
}

/** A batch's rows as text, in chunks that last until the next is asked for. */
export function* lendRows(
  { length, columns }: Batch,
  types: readonly DataType[],
  dialect: Dialect,
): Generator<Uint8Array<ArrayBuffer>> {
  const kernel = idle.pop() ?? startKernel();
  kernel.clear();
  const words = new Uint32Array(columns.length * Word.Count);
  columns.forEach((column, i) =>
    load(kernel, column, types[i]!, dialect, words.subarray(i * Word.Count)),
  );
  const described = kernel.put(words);
  const cells = kernel.allocate(Math.max(STRIP_CELLS, columns.length) * CELL_BYTES);
  let capacity = CHUNK_BYTES;
  let out = kernel.allocate(capacity);
  for (let row = 0; row < length;) {
    const next = kernel.run.writeRows(
      described,
      columns.length,
      row,
      length,
      dialect,
      out,
      capacity,
      cells,
    );
    if (next > row) yield kernel.bytes.subarray(out, out + kernel.run.bytesWritten());
    else out = kernel.allocate((capacity *= 4));
    row = next;
  }
  if (idle.length === 0) idle.push(kernel);
}

/** The same in chunks that each own their memory. Batches can be encoded apart. */
export function* encodeRows(batch: Batch, types: readonly DataType[], dialect: Dialect) {
  for (const chunk of lendRows(batch, types, dialect)) yield new Uint8Array(chunk);
}

// Expressions whose parts are evaluated only for the rows that reach them, so that a row which a
// condition turns away raises no error behind it.
import type { Batch, BooleanColumn, Column, DoubleColumn } from '../columns/batch.ts';
import { concatColumns } from '../columns/concat.ts';
import { takeColumn, takeInts } from '../columns/select.ts';
import { columnsUsed, type Expression } from './tree.ts';
import type { Call, Compiler, Evaluator } from './entry.ts';
import { sequence, trueRows } from './kernels/column-parts.ts';

/** Values for some of a batch's rows. */
interface Piece {
  rows: Int32Array;
  column: Column;
}

/** Evaluates for the given rows, in ascending order, gathering only the columns that it reads. */
function forRows(expression: Expression, compile: Compiler) {
  const evaluate = compile(expression);
  const used = new Set(columnsUsed(expression));
  return (batch: Batch, rows: Int32Array): Column => {
    if (rows.length === batch.length) return evaluate(batch);
    const columns: Column[] = [];
    for (const index of used) columns[index] = takeColumn(batch.columns[index]!, rows);
    return evaluate({ length: rows.length, columns });
  };
}

function scatterDoubles(pieces: readonly Piece[], length: number): DoubleColumn {
  const values = new Float64Array(length);
  let nulls: Uint8Array | null = null;
  for (const { rows, column } of pieces) {
    const { values: from, nulls: missing } = column as DoubleColumn;
    for (let i = 0; i < rows.length; i++) values[rows[i]!] = from[i]!;
    if (missing) nulls ??= new Uint8Array(length);
    if (nulls) for (let i = 0; i < rows.length; i++) nulls[rows[i]!] = missing ? missing[i]! : 0;
  }
  return { kind: 'double', values, nulls };
}

/** One column from pieces that cover every row. Where they overlap, the later one wins. */
function assemble(pieces: readonly Piece[], length: number): Column {
  if (pieces.length === 1) return pieces[0]!.column;
  if (pieces.every(({ column }) => column.kind === 'double')) return scatterDoubles(pieces, length);
  const positions = new Int32Array(length);
  let position = 0;
  for (const { rows } of pieces) {
    for (let i = 0; i < rows.length; i++) positions[rows[i]!] = position++;
  }
  return takeColumn(concatColumns(pieces.map(({ column }) => column)), positions);
}

/** Splits rows into those where the condition, one value for each, is true and the rest. */
function divide(rows: Int32Array, { values, nulls }: BooleanColumn): [Int32Array, Int32Array] {
  const taken = new Int32Array(rows.length);
  const left = new Int32Array(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    taken[count] = left[i - count] = rows[i]!;
    count += nulls === null ? values[i]! : values[i]! & (nulls[i]! ^ 1);
  }
  return [taken.subarray(0, count), left.subarray(0, rows.length - count)];
}

export function compileCase(
  expression: Extract<Expression, { kind: 'case' }>,
  compile: Compiler,
): Evaluator {
  const branches = expression.branches.map(({ when, then }) => ({
    when: forRows(when, compile),
    then: forRows(then, compile),
  }));
  const otherwise = forRows(expression.otherwise, compile);
  return (batch) => {
    const pieces: Piece[] = [];
    let open = sequence(batch.length);
    for (const { when, then } of branches) {
      const [rows, left] = divide(open, when(batch, open) as BooleanColumn);
      if (rows.length === 0) continue;
      pieces.push({ rows, column: then(batch, rows) });
      if (left.length === 0) return assemble(pieces, batch.length);
      open = left;
    }
    return assemble([...pieces, { rows: open, column: otherwise(batch, open) }], batch.length);
  };
}

export function compileCoalesce(call: Call, compile: Compiler): Evaluator {
  const candidates = call.args.map((argument) => forRows(argument, compile));
  return (batch) => {
    const pieces: Piece[] = [];
    let rows = sequence(batch.length);
    for (const candidate of candidates) {
      const column = candidate(batch, rows);
      pieces.push({ rows, column });
      if (!column.nulls?.includes(1)) break;
      rows = takeInts(rows, trueRows(column.nulls, null));
    }
    return assemble(pieces, batch.length);
  };
}

/** The rows whose value is not `decisive`, the missing ones among them. */
function undecidedRows({ values, nulls }: BooleanColumn, decisive: number): Int32Array {
  const rows = new Int32Array(values.length);
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    rows[count] = row;
    count += (values[row]! ^ decisive) | (nulls === null ? 0 : nulls[row]!);
  }
  return rows.subarray(0, count);
}

/** AND is decided by a false side and OR by a true one; otherwise a missing side gives NULL. */
export function connective(decisive: 0 | 1): (call: Call, compile: Compiler) => Evaluator {
  return (call, compile) => {
    const [first, ...rest] = call.args;
    const evaluateFirst = compile(first!);
    const others = rest.map((argument) => forRows(argument, compile));
    return (batch) => {
      let result = evaluateFirst(batch) as BooleanColumn;
      for (const other of others) {
        const rows = undecidedRows(result, decisive);
        if (rows.length === 0) break;
        result = connect(result, rows, other(batch, rows) as BooleanColumn, decisive);
      }
      return result;
    };
  };
}

function connect(left: BooleanColumn, rows: Int32Array, right: BooleanColumn, decisive: number) {
  const values = new Uint8Array(left.values.length).fill(decisive);
  for (let i = 0; i < rows.length; i++) values[rows[i]!] = right.values[i]!;
  if (!left.nulls && !right.nulls) return { kind: 'boolean', values, nulls: null } as const;
  const nulls = new Uint8Array(values.length);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    nulls[row] = (right.nulls?.[i] ?? 0) | ((left.nulls?.[row] ?? 0) & (values[row]! ^ decisive));
  }
  return { kind: 'boolean', values, nulls } as const;
}

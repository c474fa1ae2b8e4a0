// Expressions whose parts are evaluated only for the rows that reach them, so that a row which a
// condition turns away raises no error behind it.
import {
  isNumbers,
  withRowArray,
  type BooleanColumn,
  type Column,
  type NumberColumn,
} from '../columns/batch.ts';
import { concatColumns } from '../columns/concat.ts';
import { gatherArray } from '../columns/lending.ts';
import type { Rows } from '../columns/rows.ts';
import { takeColumn } from '../columns/select.ts';
import { cleared, type Arena } from '../kernels/arena.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';
import type { Call, Compiler, Evaluator } from './entry.ts';
import { sequence } from './kernels/column-parts.ts';
import type { Expression } from './tree.ts';

/** Values for some of a batch's rows. */
interface Piece {
  rows: Int32Array;
  column: Column;
}

function scatterNumbers(pieces: readonly Piece[], { length, scratch }: Rows): Column {
  const model = pieces[0]!.column as NumberColumn;
  const values = scratch.like(model.values, length);
  const nulls = pieces.some(({ column }) => column.nulls) ? scratch.octets(length) : null;
  const { scatterValues } = vectorKernels();
  for (const { rows, column } of pieces) {
    scatterValues(
      (column as NumberColumn).values,
      values.BYTES_PER_ELEMENT,
      rows,
      rows.length,
      values,
    );
    if (nulls)
      scatterValues(
        column.nulls ?? cleared(scratch.octets(rows.length)),
        1,
        rows,
        rows.length,
        nulls,
      );
  }
  return withRowArray(model, values, nulls);
}

/** One column from pieces that cover every row. Where they overlap, the later one wins. */
function assemble(pieces: readonly Piece[], all: Rows): Column {
  if (pieces.length === 1) return pieces[0]!.column;
  if (isNumbers(pieces[0]!.column)) return scatterNumbers(pieces, all);
  const positions = new Int32Array(all.length);
  let position = 0;
  for (const { rows } of pieces) {
    for (let i = 0; i < rows.length; i++) positions[rows[i]!] = position++;
  }
  return takeColumn(concatColumns(pieces.map(({ column }) => column)), positions);
}

/** Splits rows into those where the condition, one value for each, is true and the rest. */
function divide(
  rows: Int32Array,
  { values, nulls }: BooleanColumn,
  scratch: Arena,
): [Int32Array, Int32Array] {
  const [taken, left] = [scratch.ints(rows.length), scratch.ints(rows.length)];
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
    when: compile(when),
    then: compile(then),
  }));
  const otherwise = compile(expression.otherwise);
  return (all) => {
    const pieces: Piece[] = [];
    let open = sequence(all.length);
    for (const { when, then } of branches) {
      const [rows, left] = divide(open, when(all.only(open)) as BooleanColumn, all.scratch);
      if (rows.length === 0) continue;
      pieces.push({ rows, column: then(all.only(rows)) });
      if (left.length === 0) return assemble(pieces, all);
      open = left;
    }
    return assemble([...pieces, { rows: open, column: otherwise(all.only(open)) }], all);
  };
}

export function compileCoalesce(call: Call, compile: Compiler): Evaluator {
  const candidates = call.args.map(compile);
  return (all) => {
    const pieces: Piece[] = [];
    let rows = sequence(all.length);
    for (const candidate of candidates) {
      const open = all.only(rows);
      const column = candidate(open);
      pieces.push({ rows, column });
      const missing =
        column.nulls && open.where({ kind: 'boolean', values: column.nulls, nulls: null });
      if (!missing?.length) break;
      rows = gatherArray(rows, missing, all.scratch);
    }
    return assemble(pieces, all);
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
    const others = rest.map(compile);
    return (all) => {
      let result = evaluateFirst(all) as BooleanColumn;
      for (const other of others) {
        const rows = undecidedRows(result, decisive);
        if (rows.length === 0) break;
        result = connect(result, rows, other(all.only(rows)) as BooleanColumn, decisive);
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

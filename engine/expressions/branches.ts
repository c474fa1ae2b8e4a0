// Expressions whose parts are evaluated only for the rows that reach them, so that a row which a
// condition turns away raises no error behind it.
import {
  isNested,
  rowArray,
  withRowArray,
  type BooleanColumn,
  type Column,
  type FlatColumn,
  type LongColumn,
  type NumberColumn,
  type TextColumn,
} from '../columns/batch.ts';
import { concatColumns } from '../columns/concat.ts';
import { dictionarySize } from '../columns/dictionary.ts';
import { gatherArray, gatherColumn } from '../columns/lending.ts';
import type { Rows } from '../columns/rows.ts';
import { storageOf } from '../columns/storage.ts';
import { columnOf } from '../columns/values.ts';
import { cleared, type Arena } from '../kernels/arena.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';
import type { Call, Compiler, Evaluator } from './entry.ts';
import { sequence } from './kernels/column-parts.ts';
import { expressionKernels } from './kernels/loops/generated/expression.ts';
import { operandOf } from './kernels/operands.ts';
import { literal, operandsOf, visitExpression, type Expression } from './tree.ts';

const MOST_BLENDED = 4;

/** Values for some of a batch's rows. */
interface Piece {
  rows: Int32Array;
  column: Column;
}

/** The pieces are all of one flat kind, and if text, of one dictionary, but for those that have only NULLs. */
function scatterFlat(
  model: FlatColumn,
  pieces: readonly Piece[],
  { length, scratch }: Rows,
): Column {
  const values = scratch.like(rowArray(model), length);
  const nulls = pieces.some(({ column }) => column.nulls) ? cleared(scratch.octets(length)) : null;
  const { scatterValues } = vectorKernels();
  let overlapsMissing = false;
  for (const { rows, column } of pieces) {
    scatterValues(
      rowArray(column as FlatColumn),
      values.BYTES_PER_ELEMENT,
      rows,
      rows.length,
      values,
    );
    if (nulls && (overlapsMissing ||= column.nulls !== null))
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

/** Its rows all have code 0, which any dictionary has. */
const isNullText = ({ nulls, dictionary }: TextColumn) =>
  nulls !== null && dictionarySize(dictionary) === 1 && !nulls.includes(0);

/** One column from pieces that cover every row. Where they overlap, the later one wins. */
function assemble(pieces: readonly Piece[], all: Rows): Column {
  const first = pieces[0]!.column;
  if (pieces.length === 1) return first;
  if (!isNested(first) && first.kind !== 'text') return scatterFlat(first, pieces, all);
  if (first.kind === 'text') {
    const [model = first, ...others] = pieces
      .map(({ column }) => column as TextColumn)
      .filter((column) => !isNullText(column));
    if (others.every(({ dictionary }) => dictionary === model.dictionary))
      return scatterFlat(model, pieces, all);
  }
  const positions = all.scratch.ints(all.length);
  let count = 0;
  for (const { rows } of pieces) {
    const places = sequence((count += rows.length)).subarray(count - rows.length);
    vectorKernels().scatterValues(places, 4, rows, rows.length, positions);
  }
  return gatherColumn(concatColumns(pieces.map(({ column }) => column)), positions, all.scratch);
}

/** Splits rows into those where the condition, one value for each, is true and the rest. */
function divide(
  rows: Int32Array,
  condition: BooleanColumn,
  scratch: Arena,
): [Int32Array, Int32Array] {
  const flags = outcomes(condition, 1, scratch);
  const having = (flag: 0 | 1) => gatherArray(rows, flagged(flags, flag, scratch), scratch);
  return [having(1), having(0)];
}

/** 1 where a condition is `wanted`, and so not missing. */
function outcomes({ values, nulls }: BooleanColumn, wanted: 0 | 1, scratch: Arena): Uint8Array {
  if (!nulls && wanted === 1) return values;
  const flags = scratch.octets(values.length);
  expressionKernels().flagOutcome(values, nulls, wanted, flags.length, flags);
  return flags;
}

function flagged(flags: Uint8Array, flag: 0 | 1, scratch: Arena): Int32Array {
  const listed = scratch.ints(flags.length);
  return listed.subarray(0, vectorKernels().listFlagged(flags, flag, null, flags.length, listed));
}

type Case = Extract<Expression, { kind: 'case' }>;

/** Where every part is quick and gives 64 bits, evaluating all of them for all rows beats dividing the rows. */
function blending({ branches, otherwise }: Case, compile: Compiler): Evaluator {
  const last = compile(otherwise);
  const parts = branches
    .toReversed()
    .map(({ when, then }) => ({ when: compile(when), then: compile(then), result: then }));
  return (rows) => {
    const { length, scratch } = rows;
    const [model, ...results] = [last(rows), ...parts.map(({ then }) => then(rows))] as [
      NumberColumn,
      ...NumberColumn[],
    ];
    const hasNulls = [model, ...results].some((column) => column.nulls);
    const nulls = model.nulls
      ? scratch.join([model.nulls])
      : hasNulls
        ? cleared(scratch.octets(length))
        : null;
    const values = scratch.join([model.values]);
    const bits = new BigInt64Array(values.buffer, values.byteOffset, length);
    const { chooseValues, chooseNulls } = expressionKernels();
    parts.forEach(({ when, result }, i) => {
      const taken = outcomes(when(rows) as BooleanColumn, 1, scratch);
      chooseValues(taken, ...operandOf(result, results[i]!.values), length, bits);
      if (nulls) chooseNulls(taken, results[i]!.nulls, length, nulls);
    });
    return withRowArray(model, values, nulls);
  };
}

/** Where every branch gives constant text, the choice is one of codes. */
function labelling(expression: Case, compile: Compiler): Evaluator | undefined {
  const { branches, otherwise, type } = expression;
  const results = [...branches.map(({ then }) => then), otherwise];
  if (type !== 'text' || !results.every((result) => result.kind === 'literal')) return undefined;
  const labels = columnOf(
    type,
    results.map(({ value }) => value),
  );
  const choose = compileCase(
    {
      kind: 'case',
      type: 'integer',
      branches: branches.map(({ when }, i) => ({ when, then: literal(i, 'integer') })),
      otherwise: literal(branches.length, 'integer'),
    },
    compile,
  );
  return (rows) => {
    const chosen = rows.scratch.ints(rows.length);
    vectorKernels().longsToInts((choose(rows) as LongColumn).values, rows.length, chosen);
    return gatherColumn(labels, chosen, rows.scratch);
  };
}

/** If it is quick, a branch may be evaluated for rows that do not take it. */
export function compileCase(expression: Case, compile: Compiler): Evaluator {
  const labelled = labelling(expression, compile);
  if (labelled) return labelled;
  const isWide = ['long', 'double'].includes(storageOf(expression.type));
  const isFlat = operandsOf(expression).every((part) => part.kind !== 'case');
  return isWide &&
    isFlat &&
    expression.branches.length <= MOST_BLENDED &&
    compile.isQuick(expression)
    ? blending(expression, compile)
    : branching(expression, compile);
}

function branching(expression: Case, compile: Compiler): Evaluator {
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

/** Evaluating it for all rows costs less than picking out those that need it. */
function isCheap(side: Expression, compile: Compiler): boolean {
  let hasText = false as boolean;
  visitExpression(side, ({ type }) => (hasText ||= type === 'text'));
  return !hasText && compile.isQuick(side);
}

/** AND is decided by a false side and OR by a true one; otherwise a missing side gives NULL. */
export function connective(decisive: 0 | 1): (call: Call, compile: Compiler) => Evaluator {
  return (call, compile) => {
    const [first, ...rest] = call.args;
    const evaluateFirst = compile(first!);
    const others = rest.map(compile);
    const areCheap = rest.map((side) => isCheap(side, compile));
    return (all) => {
      let result = evaluateFirst(all) as BooleanColumn;
      for (const [i, other] of others.entries()) {
        const whole = areCheap[i] && !result.nulls ? (other(all) as BooleanColumn) : undefined;
        if (whole && !whole.nulls) {
          const values = all.scratch.octets(all.length);
          vectorKernels().connectFlags(
            result.values,
            whole.values,
            decisive === 1,
            all.length,
            values,
          );
          result = { kind: 'boolean', values, nulls: null };
          continue;
        }
        const rows = flagged(outcomes(result, decisive, all.scratch), 0, all.scratch);
        if (rows.length === 0) break;
        result = connect(
          result,
          rows,
          (whole ? gatherColumn(whole, rows, all.scratch) : other(all.only(rows))) as BooleanColumn,
          decisive,
          all.scratch,
        );
      }
      return result;
    };
  };
}

function connect(
  left: BooleanColumn,
  rows: Int32Array,
  right: BooleanColumn,
  decisive: number,
  scratch: Arena,
) {
  const values = scratch.join([left.values]);
  vectorKernels().scatterValues(right.values, 1, rows, rows.length, values);
  if (!left.nulls && !right.nulls) return { kind: 'boolean', values, nulls: null } as const;
  const nulls = cleared(scratch.octets(values.length));
  vectorKernels().connectNulls(rows, rows.length, left.nulls, right.nulls, values, decisive, nulls);
  return { kind: 'boolean', values, nulls } as const;
}

// A lambda's body is evaluated as any expression is, for many calls at once: its variables become
// further columns, beside those of the rows that the calls come from.
import type { Column, Value } from '../columns/batch.ts';
import { Rows } from '../columns/rows.ts';
import { columnOf, columnValues } from '../columns/values.ts';
import { withScratch } from '../kernels/arena.ts';
import type { Call, Compiler, Evaluator } from './entry.ts';
import { column, columnsUsed, mapOperands, type Expression } from './tree.ts';

export type Lambda = Extract<Expression, { kind: 'lambda' }>;

/** One call of a lambda: the row that it is made for, and its variables' values. */
export type LambdaCall = [row: number, ...values: Value[]];

export type Calls = (calls: readonly LambdaCall[]) => Value[];

/** An inner lambda may use a slot again, if it was bound apart and then moved here. */
function withColumns(body: Expression, positions: ReadonlyMap<number, number>): Expression {
  if (body.kind === 'variable')
    return positions.has(body.slot) ? column(positions.get(body.slot)!, body.type) : body;
  const hidden = body.kind === 'lambda' ? body.variables.map(({ slot }) => slot) : [];
  const inside =
    hidden.length > 0
      ? new Map([...positions].filter(([slot]) => !hidden.includes(slot)))
      : positions;
  return mapOperands(body, (operand) => withColumns(operand, inside));
}

function compileLambda({ variables, body }: Lambda, compile: Compiler): (rows: Rows) => Calls {
  const outer = new Set(columnsUsed(body));
  const first = Math.max(-1, ...outer) + 1;
  const evaluate = compile(
    withColumns(body, new Map(variables.map(({ slot }, i) => [slot, first + i]))),
  );
  return (rows) => (calls) => {
    if (calls.length === 0) return [];
    const columns: Column[] = [];
    const selections: Int32Array[] = [];
    const origins = Int32Array.from(calls, ([row]) => row);
    for (const index of outer) [columns[index], selections[index]] = [rows.column(index), origins];
    variables.forEach(
      ({ type }, i) =>
        (columns[first + i] = columnOf(
          type,
          calls.map((call) => call[i + 1]!),
        )),
    );
    return withScratch((scratch) => {
      scratch.limit = rows.scratch.limit;
      return columnValues(
        evaluate(new Rows({ length: calls.length, columns, selections }, scratch)),
      );
    });
  };
}

/**
 * A function that takes lambdas, from one that gets each plain argument's values for all rows, and
 * then each lambda. The call's entry vouches for their types.
 */
export function higherOrder(compute: (call: Call) => (...args: never[]) => Value[]) {
  return (call: Call, compile: Compiler): Evaluator => {
    const apply = compute(call) as (...args: unknown[]) => Value[];
    const args = call.args.map((argument) => {
      if (argument.kind === 'lambda') return compileLambda(argument, compile);
      const evaluate = compile(argument);
      return (rows: Rows) => columnValues(evaluate(rows));
    });
    return (rows) => columnOf(call.type, apply(...args.map((argument) => argument(rows))));
  };
}

/** Calls a lambda once for each of the argument lists that each row has, if it has any. */
export function callEach(lambda: Calls, lists: readonly (Value[][] | null)[]): (Value[] | null)[] {
  const results = lambda(
    lists.flatMap((list, row) => list?.map((values): LambdaCall => [row, ...values]) ?? []),
  );
  let at = 0;
  return lists.map((list) => list && results.slice(at, (at += list.length)));
}

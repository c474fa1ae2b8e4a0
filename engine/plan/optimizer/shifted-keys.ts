// A sum can overflow, so a test of one is neither moved nor made a join's second key. One that overflows
// equals no integer, though, and NULL says as much:
//
//   filter a.shop = b.shop AND a.week = b.week + 1   =>   filter a.shop = b.shop AND a.week = try_add(b.week, 1)
//     cross join of a and b
import { canFail } from '../../expressions/index.ts';
import { joinTerms, termsOf, type ColumnId, type Expression } from '../../expressions/tree.ts';
import { isWhole } from '../../model/sql-type.ts';
import { referencesIn } from '../logical/columns.ts';
import type { LogicalPlan } from '../logical/logical.ts';
import { mapExpressions, rewriteUp } from '../logical/traversal.ts';
import { joinedTables } from './split-disjunctions.ts';

const TRYING: Record<string, string> = { '+': 'try_add', '-': 'try_subtract' };

function tried(value: Expression): Expression {
  if (value.kind !== 'call' || !value.args.every(({ type }) => isWhole(type))) return value;
  // These functions overflow at the width of their operands, and a narrower sum keeps what outgrows it.
  if (!value.args.some(({ type }) => type === 'integer')) return value;
  return { ...value, name: TRYING[value.name] ?? value.name };
}

function asKey(term: Expression, tables: Set<ColumnId>[]): Expression {
  if (term.kind !== 'call' || term.name !== '=' || !canFail(term)) return term;
  // Two sums that both overflow may be equal.
  if (term.args.every(canFail)) return term;
  const [left, right] = term.args
    .map(referencesIn)
    .map((ids) => tables.find((table) => ids.length > 0 && ids.every((id) => table.has(id))));
  const key = { ...term, args: term.args.map(tried) };
  return left && right && left !== right && !canFail(key) ? key : term;
}

export function shiftedKeys(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => {
    if (node.kind !== 'filter' && node.kind !== 'join') return node;
    return mapExpressions(node, (condition) => {
      if (!canFail(condition)) return condition;
      const tables = joinedTables(node);
      return joinTerms(
        'and',
        termsOf('and', condition).map((term) => asKey(term, tables)),
      );
    });
  });
}

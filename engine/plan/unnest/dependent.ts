// A correlated subquery as a function: a plan over parameters, and the outer values that they take.
import { canFail } from '../../expressions/index.ts';
import {
  joinTerms,
  sameExpression,
  termsOf,
  type ColumnId,
  type Expression,
} from '../../expressions/tree.ts';
import { idsOf, mapReferences, newColumnId, reference, referencesIn } from '../logical/columns.ts';
import type { LogicalPlan } from '../logical/logical.ts';
import { columnsRead, mapExpressions, nodesOf, rewriteUp } from '../logical/traversal.ts';

export interface Dependent {
  plan: LogicalPlan;
  /** The ids under which the plan's expressions read the outer values. */
  parameters: ColumnId[];
}

/** The columns that a plan reads and does not make itself. */
export function outerReferences(plan: LogicalPlan): Set<ColumnId> {
  const nodes = nodesOf(plan);
  const made = new Set(nodes.flatMap((node) => idsOf(node.fields)));
  return new Set(nodes.flatMap(columnsRead).filter((id) => !made.has(id)));
}

export function isEquality(term: Expression): term is Extract<Expression, { kind: 'call' }> {
  return term.kind === 'call' && (term.name === '=' || term.name === '<=>');
}

/**
 * Makes a parameter of each outer column that `plan` reads. So it does of a whole side of an
 * equality, such as `lower(name)` or a widening cast, which can then be a key of the join.
 */
export function dependOn(
  plan: LogicalPlan,
  isOuter: (id: ColumnId) => boolean,
): { dependent: Dependent; args: Expression[] } {
  const args: Expression[] = [];
  const parameters: ColumnId[] = [];

  function parameterFor(arg: Expression): Expression {
    let at = args.findIndex((other) => sameExpression(other, arg));
    if (at < 0) parameters[(at = args.push(arg) - 1)] = newColumnId();
    return reference({ id: parameters[at]!, type: arg.type });
  }
  const byColumn = (expression: Expression) =>
    mapReferences(expression, (id, type) => {
      const column = reference({ id, type });
      return isOuter(id) ? parameterFor(column) : column;
    });
  function whole(side: Expression): Expression {
    const read = referencesIn(side);
    const moves = read.length > 0 && read.every(isOuter) && !canFail(side);
    return moves ? parameterFor(side) : byColumn(side);
  }
  function inCondition(condition: Expression): Expression {
    const terms = termsOf('and', condition).map((term) =>
      isEquality(term) ? { ...term, args: term.args.map(whole) } : byColumn(term),
    );
    return joinTerms('and', terms);
  }

  const closed = rewriteUp(plan, (node) =>
    mapExpressions(node, node.kind === 'project' ? byColumn : inCondition),
  );
  return { dependent: { plan: closed, parameters }, args };
}

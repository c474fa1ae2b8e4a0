// A correlated subquery as a function: a plan over parameters, and the outer values that they take.
import { canFail } from '../../expressions/index.ts';
import {
  joinTerms,
  mapOperands,
  operandsOf,
  sameExpression,
  termsOf,
  type ColumnId,
  type Expression,
} from '../../expressions/tree.ts';
import { isScalar } from '../../model/sql-type.ts';
import { idsOf, newColumnId, reference, referencesIn } from '../logical/columns.ts';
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

const hasLambda = (part: Expression): boolean =>
  part.kind === 'lambda' || part.kind === 'variable' || operandsOf(part).some(hasLambda);

/**
 * Makes a parameter of each outer column that `plan` reads. So it does of a whole side of an
 * equality, such as `lower(name)` or a widening cast, which can then be a key of the join, and of
 * what is taken out of a struct, an array or a map, so that the join need not compare all of that.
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
  function isOuterValue(part: Expression): boolean {
    const read = referencesIn(part);
    return read.length > 0 && read.every(isOuter) && !canFail(part) && !hasLambda(part);
  }
  function byColumn(part: Expression): Expression {
    const isWhole =
      part.kind === 'reference' || operandsOf(part).some(({ type }) => !isScalar(type));
    return isWhole && isOuterValue(part) ? parameterFor(part) : mapOperands(part, byColumn);
  }
  const whole = (side: Expression) => (isOuterValue(side) ? parameterFor(side) : byColumn(side));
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

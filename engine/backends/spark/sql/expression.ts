import { sparkSpelling } from '../../../expressions/index.ts';
import { castOnSpark } from '../../../expressions/spark-forms.ts';
import type { Expression } from '../../../expressions/tree.ts';
import { isWhole } from '../../../model/sql-type.ts';
import type { ColumnMap } from '../../../plan/logical/columns.ts';
import { literalSql } from './spelling.ts';

export interface SqlNames {
  /** The SQL of an input column. */
  column: ColumnMap<string>;
  /** The name of a subquery's step. */
  subquery: (index: number) => string;
}

/** Spark joins for an IN, and so gives false for an unknown answer unless a NOT stands right above. */
function inSubquery(operand: string, subquery: string): string {
  const hasNull = `(SELECT max(item IS NULL) FROM ${subquery} AS items(item))`;
  return (
    `CASE WHEN ${operand} IN (SELECT * FROM ${subquery}) THEN true WHEN ${hasNull} IS NULL THEN false ` +
    `WHEN NOT (${hasNull} OR ${operand} IS NULL) THEN false END`
  );
}

/** The result can stand as any operand, without further brackets. */
export function expressionSql(expression: Expression, names: SqlNames): string {
  const spell = (operand: Expression) => expressionSql(operand, names);
  switch (expression.kind) {
    case 'reference':
      return names.column(expression.id);
    case 'column':
    case 'correlated':
      throw new Error('Spark is given logical plans, whose columns go by id.');
    case 'literal':
      return literalSql(expression.value, expression.type);
    case 'call':
      return sparkSpelling(expression, expression.args.map(spell));
    case 'cast':
      return castOnSpark(
        spell(expression.operand),
        expression.operand.type,
        expression.type,
        expression.safe,
      );
    case 'lambda': {
      // Spark takes no brackets around a lone variable.
      const names = expression.variables.map(({ slot }) => `_x${slot}`);
      return `${names.length > 1 ? `(${names.join(', ')})` : names[0]} -> ${spell(expression.body)}`;
    }
    case 'variable':
      return isWhole(expression.type)
        ? `CAST(_x${expression.slot} AS BIGINT)`
        : `_x${expression.slot}`;
    case 'case': {
      const branches = expression.branches.map(
        (b) => `WHEN ${spell(b.when)} THEN ${spell(b.then)}`,
      );
      return `CASE ${branches.join(' ')} ELSE ${spell(expression.otherwise)} END`;
    }
    case 'scalar-subquery':
      return `(SELECT * FROM ${names.subquery(expression.subquery)})`;
    case 'in-subquery':
      return inSubquery(spell(expression.operand), names.subquery(expression.subquery));
  }
}

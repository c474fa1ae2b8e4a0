import { castTo, nullLiteral, resolveCall } from '../../expressions/index.ts';
import { isNumeric } from '../../model/data-type.ts';
import { isArray, isTimestamp, itemType } from '../../model/sql-type.ts';
import { constantValue } from '../../plan/logical/constant.ts';
import { joinTerms, literal, type Expression } from '../../expressions/tree.ts';
import { quotedColumn } from './column.ts';
import {
  bindField,
  bindHigherOrder,
  bindName,
  bindStruct,
  bindSubscript,
  withZipNames,
} from './nested.ts';
import { bindQueryCall } from './query-call.ts';
import { withStarsExpanded } from './star.ts';
import { bindAnyRow, bindExists, bindNegatedAnyRow, bindScalarSubquery } from './subquery.ts';
import { asCondition, convert, sharedType } from './coercion.ts';
import type { Place } from './context.ts';
import { pointingAt, refuse } from '../refusal.ts';
import { checkExpressionSize, MAX_HEIGHT, refuseLargeExpression } from './size-limits.ts';
import type { Term, TermOf } from '../syntax.ts';

let depth = 0;

export function bindExpression(term: Term, place: Place): Expression {
  try {
    if (++depth > MAX_HEIGHT) refuseLargeExpression(term.span);
    return checkExpressionSize(bindTerm(term, place), term.span);
  } finally {
    depth--;
  }
}

export function bindCondition(term: Term, place: Place, clause = place.clause): Expression {
  return asCondition(bindExpression(term, place), clause, term.span);
}

function bindTerm(term: Term, place: Place): Expression {
  switch (term.kind) {
    case 'literal': {
      const name = quotedColumn(term, place);
      if (name !== undefined) place.context.quotedColumns.add(name);
      return term.value === null ? nullLiteral() : literal(term.value, term.type);
    }
    case 'parameter':
      return place.context.parameter(term.name, term.span);
    case 'column':
      return bindName(term, place);
    case 'operator':
      return (
        bindNegatedAnyRow(term, place) ??
        bindOperator(term.name === 'in' ? withStarsExpanded(term, place) : term, place)
      );
    case 'call':
      if (term.args.some(({ kind }) => kind === 'lambda')) return bindHigherOrder(term, place);
      if (term.name.text === 'arrays_zip')
        return withZipNames(bindQueryCall(term, place), term.args);
      return bindQueryCall(term, place);
    case 'cast':
      return bindCast(term, place);
    case 'case':
      return bindCase(term, place);
    case 'struct':
      return bindStruct(term, place);
    case 'field':
      return bindField(term, place);
    case 'lambda':
      return refuse('A lambda can only be an argument of a function such as transform.', term.span);
    case 'subquery':
      return bindScalarSubquery(term, place);
    case 'exists':
      return bindExists(term, place);
    case 'any-row':
      return bindAnyRow(term, place);
    case 'star':
      return refuse(
        '* stands for columns only in SELECT, or as the arguments of a function.',
        term.span,
      );
  }
}

/** A list parameter after IN stands for its items. */
function spreadList(item: Expression): Expression[] {
  if (item.kind !== 'literal' || !Array.isArray(item.value) || !isArray(item.type)) return [item];
  return item.value.map((value) => literal(value, itemType(item.type)));
}

const isNumber = ({ type }: Expression) => isNumeric(type);

function bindOperator({ name, args: terms, span }: TermOf<'operator'>, place: Place): Expression {
  if (name === 'and' || name === 'or') {
    const conditions = terms.map((term) => bindCondition(term, place, name.toUpperCase()));
    return joinTerms(name, conditions);
  }
  let args = terms.map((term) => bindExpression(term, place));
  if (place.context.textIsDouble && /^[-+*/%]$/.test(name) && args.some(isNumber))
    args = args.map((arg) => (arg.type === 'text' ? castTo(arg, 'number') : arg));
  if (name === 'get_item') return bindSubscript(args, span);
  if (name === 'in') {
    args = [
      args[0]!,
      ...args
        .slice(1)
        .flatMap((item, i) => (terms[i + 1]!.kind === 'parameter' ? spreadList(item) : [item])),
    ];
    if (args.length === 1) return literal(false, 'boolean');
  }
  return pointingAt(span, () => resolveCall(name, args));
}

function bindCast({ operand, type, safe, span }: TermOf<'cast'>, place: Place): Expression {
  const value = bindExpression(operand, place);
  return pointingAt(span, () => {
    const cast = castTo(value, type, safe);
    // A mistyped date is found before the run, and underlined.
    const dated =
      operand.kind === 'literal' && (type === 'date' || type === 'time' || isTimestamp(type));
    return dated ? literal(constantValue(cast), type) : cast;
  });
}

function bindCase(term: TermOf<'case'>, place: Place): Expression {
  const operand = term.operand && bindExpression(term.operand, place);
  const whens = term.branches.map(({ when }) => {
    if (!operand) return bindCondition(when, place, 'WHEN');
    const value = bindExpression(when, place);
    return pointingAt(when.span, () => resolveCall('=', [operand, value]));
  });
  const results = term.branches.map(({ then }) => bindExpression(then, place));
  results.push(term.otherwise ? bindExpression(term.otherwise, place) : nullLiteral());
  const type = sharedType(results, 'The results of CASE', term.span);
  const converted = results.map((result) => convert(result, type, term.span));
  const branches = whens.map((when, i) => ({ when, then: converted[i]! }));
  return { kind: 'case', branches, otherwise: converted.at(-1)!, type };
}

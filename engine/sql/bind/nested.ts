// Structs, their fields, and lambdas.
import { fieldNamed, hasFields, structCall } from '../../expressions/functions/structs.ts';
import { lambdaVariables, resolveCall } from '../../expressions/index.ts';
import { literal, type Expression } from '../../expressions/tree.ts';
import { literalText } from '../../expressions/type-rules.ts';
import { isStagelightError, type Span } from '../../model/errors.ts';
import {
  arrayOf,
  isMap,
  itemType,
  structOf,
  typeWord,
  type StructType,
} from '../../model/sql-type.ts';
import { quoted } from '../near-miss.ts';
import { pointingAt, refuse } from '../refusal.ts';
import type { Name, Term, TermOf } from '../syntax.ts';
import { bindColumn } from './column.ts';
import { refuseAggregateSyntax } from './call.ts';
import type { Place } from './context.ts';
import { bindExpression } from './expression.ts';
import { sameName } from './scope.ts';
import { expandStar } from './star.ts';

function fieldOf(owner: Expression, { text, span }: Name): Expression {
  if (isMap(owner.type))
    return pointingAt(span, () => resolveCall('get_item', [owner, literal(text, 'text')]));
  if (!hasFields(owner.type))
    refuse(
      `Only a struct has a field such as ${quoted(text)}, but this is ${typeWord(owner.type)}.`,
      span,
    );
  return pointingAt(span, () => fieldNamed(owner, text));
}

export function bindField({ owner, name }: TermOf<'field'>, place: Place): Expression {
  return fieldOf(bindExpression(owner, place), name);
}

function columnOrUndefined(name: Name, place: Place): Expression | undefined {
  try {
    return bindColumn({ kind: 'column', name, span: name.span }, place);
  } catch (error) {
    if (isStagelightError(error)) return undefined;
    throw error;
  }
}

/** A lambda's variable hides a column. `a.b` is the column of a table if it can be, and else a field. */
export function bindName(term: TermOf<'column'>, place: Place): Expression {
  const { table, name } = term;
  const variable = place.variables?.findLast((known) => sameName(known.name, (table ?? name).text));
  if (variable) return table ? fieldOf(variable.expression, name) : variable.expression;
  try {
    return bindColumn(term, place);
  } catch (error) {
    if (!table || !isStagelightError(error)) throw error;
    // An alias without fields does not hide a column that has them.
    const owner = [place, { ...place, aliases: [] }]
      .map((reach) => columnOrUndefined(table, reach))
      .find((column) => column && (hasFields(column.type) || isMap(column.type)));
    if (!owner) throw error;
    return fieldOf(owner, name);
  }
}

const ownName = (term: Term) =>
  term.kind === 'column' || term.kind === 'field' ? term.name.text : undefined;

type Named = { name?: string; expression: Expression };

export function bindStruct({ fields }: TermOf<'struct'>, place: Place): Expression {
  const named = fields.flatMap(({ term, alias }): readonly Named[] =>
    term.kind === 'star'
      ? expandStar(term, place)
      : [{ name: alias?.text ?? ownName(term), expression: bindExpression(term, place) }],
  );
  return structCall(
    named.map(({ name }, i) => name ?? `col${i + 1}`),
    named.map(({ expression }) => expression),
  );
}

function bindLambda(
  term: TermOf<'lambda'>,
  call: Name,
  before: Expression[],
  place: Place,
): Expression {
  const types = pointingAt(term.span, () => lambdaVariables(call.text, before, term.names.length));
  const outer = place.variables ?? [];
  const variables = types.map(
    (type, i) => ({ kind: 'variable', slot: outer.length + i, type }) as const,
  );
  const named = variables.map((expression, i) => ({ name: term.names[i]!.text, expression }));
  const body = bindExpression(term.result, { ...place, variables: [...outer, ...named] });
  return { kind: 'lambda', variables, body, type: body.type };
}

/** The types of a lambda's variables follow from the arguments before it. */
export function bindHigherOrder(call: TermOf<'call'>, place: Place): Expression {
  refuseAggregateSyntax(call);
  const args: Expression[] = [];
  for (const term of call.args)
    args.push(
      term.kind === 'lambda'
        ? bindLambda(term, call.name, args, place)
        : bindExpression(term, place),
    );
  return pointingAt(call.span, () => resolveCall(call.name.text, args));
}

/** `struct['name']` is `struct.name`; anything else is a call. */
export function bindSubscript([owner, key]: Expression[], span: Span): Expression {
  const name = literalText(key);
  if (name !== undefined && hasFields(owner!.type)) return fieldOf(owner!, { text: name, span });
  return pointingAt(span, () => resolveCall('get_item', [owner!, key!]));
}

/** `arrays_zip` names its fields after the columns that it was given. */
export function withZipNames(call: Expression, terms: readonly Term[]): Expression {
  const { fields } = itemType(call.type) as StructType;
  return {
    ...call,
    type: arrayOf(
      structOf(fields.map((field, i) => ({ ...field, name: ownName(terms[i]!) ?? field.name }))),
    ),
  };
}

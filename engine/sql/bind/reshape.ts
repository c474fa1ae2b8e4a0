// PIVOT, UNPIVOT and TABLESAMPLE.
import { castTo, resolveCall } from '../../expressions/index.ts';
import { joinTerms, literal, type Expression } from '../../expressions/tree.ts';
import { isNumeric } from '../../model/data-type.ts';
import { idsOf, newField, reference, referencesIn } from '../../plan/logical/columns.ts';
import type { LogicalPlan, PlanField } from '../../plan/logical/logical.ts';
import {
  ColumnAppender,
  equality,
  filter,
  keepFields,
  numbered,
  onlyValue,
} from '../../plan/logical/nodes.ts';
import { pointingAt } from '../refusal.ts';
import type { FromItemOf, SelectItem, Term } from '../syntax.ts';
import { convert, fixedInteger, fixedValue } from './coercion.ts';
import type { Place, QueryContext } from './context.ts';
import { bindExpression } from './expression.ts';
import { alike, generate, stacked } from './generators.ts';
import { computed, relationOf, type BoundRelation, type Scope } from './scope.ts';
import { bindSelectOver } from './select.ts';
import { defaultName, sparkName } from './select-list.ts';
import { termsIn } from './terms.ts';

/** The columns of `*` that `syntax` does not name. */
function otherColumns(syntax: unknown, place: Place): Scope {
  const named = termsIn('column', syntax).map((term) => bindExpression(term, place));
  const read = new Set(named.flatMap(referencesIn));
  return place.scope.filter(
    (c) => !c.reach && !referencesIn(c.expression).some((id) => read.has(id)),
  );
}

const OF_NO_ROWS = new Map<string, 0 | []>([
  ['count', 0],
  ['collect_list', []],
  ['collect_set', []],
]);

/** A cell without rows is NULL. In Spark it is what its aggregate gives for none, if some cell is no number. */
function cellOf(field: PlanField, { term }: SelectItem, areNumbers: boolean) {
  const empty = !areNumbers && term.kind === 'call' ? OF_NO_ROWS.get(term.name.text) : undefined;
  const value = reference(field);
  return empty === undefined ? value : resolveCall('coalesce', [value, literal(empty, field.type)]);
}

/** The cells' names end in Spark's name for their aggregate. */
function named({ term, aliases }: SelectItem): SelectItem {
  const text = sparkName(term);
  return { term, aliases: aliases.length > 0 || !text ? aliases : [{ text, span: term.span }] };
}

/** Aggregates by the other columns and the pivot's, and then picks each cell's one row. */
export function bindPivot(
  from: BoundRelation,
  { aggregates, columns, values, span }: FromItemOf<'pivot'>,
  context: QueryContext,
): BoundRelation {
  const place = { context, scope: from.scope, clause: 'PIVOT' };
  const groups = otherColumns([aggregates, columns], place).map(({ name, expression }): Term => {
    return { kind: 'column', name: { text: name, span }, resolved: expression, span };
  });
  const keys = [...groups, ...columns];
  const items = [...keys.map((term) => ({ term, aliases: [] })), ...aggregates.map(named)];
  const select = { kind: 'select', distinct: false, span } as const;
  const long = bindSelectOver(
    from,
    { ...select, items, groupBy: { keys }, broadcast: [], windows: [] },
    [],
    context,
  );
  const [kept, measures] = [long.fields.slice(0, groups.length), long.fields.slice(keys.length)];

  const appender = new ColumnAppender(long);
  const cells = values.flatMap(({ terms, label }) => {
    const given = terms.map((term) => bindExpression(term, { ...place, scope: [] }));
    const texts = given.map((value, i) => {
      const at = terms[i]!.span;
      return String(
        fixedValue(
          pointingAt(at, () => castTo(value, 'text')),
          'A value of PIVOT',
          at,
        ),
      );
    });
    const matches = given.map((value, i) => {
      const column = reference(long.fields[groups.length + i]!);
      return equality(column, convert(value, column.type, terms[i]!.span), true);
    });
    const only = appender.idOf(joinTerms('and', matches));
    const heading = label?.text ?? (texts.length > 1 ? `{${texts.join(', ')}}` : texts[0]!);
    return measures.map((measure, i) => {
      const { name, type } = measure;
      const call = { ...onlyValue(measure), filter: only };
      const field = newField({ name: measures.length > 1 ? `${heading}_${name}` : heading, type });
      return { call, field, item: aggregates[i]! };
    });
  });
  const wide: LogicalPlan = {
    kind: 'aggregate',
    input: appender.plan(),
    keys: idsOf(kept),
    calls: cells.map((cell) => cell.call),
    fields: [...kept, ...cells.map((cell) => cell.field)],
  };
  const areNumbers = measures.every(({ type }) => isNumeric(type) || type === 'boolean');
  return computed(wide, [
    ...relationOf(wide).scope.slice(0, kept.length),
    ...cells.map(({ field, item }) => ({
      name: field.name,
      expression: cellOf(field, item, areNumbers),
    })),
  ]);
}

export function bindUnpivot(
  { plan, scope }: BoundRelation,
  { sources, labelName, valueNames, keepsNulls }: FromItemOf<'unpivot'>,
  context: QueryContext,
): BoundRelation {
  const place = { context, scope, clause: 'UNPIVOT' };
  const names = [labelName, ...valueNames].map((name) => name.text);
  const rows = sources.map(({ terms, label }) => [
    literal(
      label?.text ?? terms.map((term) => defaultName(term, context.source)).join('_'),
      'text',
    ),
    ...terms.map((term) => bindExpression(term, place)),
  ]);
  const generator = stacked(
    alike(rows, (i) => `The columns for ${names[i]}`, labelName.span),
    names,
  );
  const long = computed(generate(plan, generator), [
    ...otherColumns(sources, place),
    ...generator.columns,
  ]);
  if (keepsNulls) return long;
  const values = long.scope.slice(-valueNames.length);
  const present = values.map(({ expression }) => resolveCall('isnotnull', [expression]));
  return { ...long, plan: filter(long.plan, [joinTerms('or', present)]) };
}

const PRIME = 2 ** 31 - 1;

/** A cubic in the row's number, modulo a prime: any four rows' values are independent (Wegman and Carter). */
function draw(row: Expression, seed: number): Expression {
  const apply = (name: string, a: Expression, b: Expression | number) =>
    resolveCall(name, [a, typeof b === 'number' ? literal(b, 'integer') : b]);
  const coefficient = (i: number) => {
    const mixed = Math.imul((seed % PRIME) * 4 + i + 1, 0x9e3779b1);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 1) % PRIME;
  };
  const x = apply('%', row, PRIME);
  return [1, 2, 3].reduce(
    (sum, i) => apply('%', apply('+', apply('*', sum, x), coefficient(i)), PRIME),
    literal(coefficient(0), 'integer'),
  );
}

/** Which rows are taken follows from their places and the seed, so every run and engine takes the same. */
export function bindSample(
  { plan, scope }: BoundRelation,
  { size, seed }: FromItemOf<'sample'>,
  context: QueryContext,
): BoundRelation {
  if ('rows' in size) {
    const rows = bindExpression(size.rows, { context, scope: [], clause: 'TABLESAMPLE' });
    const count = fixedInteger(rows, 'The rows of TABLESAMPLE', size.rows.span, 0);
    return { scope, plan: { kind: 'limit', input: plan, count, offset: 0, fields: plan.fields } };
  }
  const rows = numbered(plan, []);
  const below = literal(Math.round(size.fraction * PRIME), 'integer');
  const taken = resolveCall('<', [draw(reference(rows.fields.at(-1)!), seed), below]);
  return { scope, plan: keepFields(filter(rows, [taken]), plan.fields) };
}

// Generators: the functions that make several rows or columns of one row. Each is an `explode` of
// some array, and expressions over its item.
import { fieldCall } from '../../expressions/functions/structs.ts';
import { castTo, nullLiteral, resolveCall } from '../../expressions/index.ts';
import { literal, type ColumnId, type Expression } from '../../expressions/tree.ts';
import type { Span } from '../../model/errors.ts';
import {
  arrayOf,
  isArray,
  isMap,
  isStruct,
  itemType,
  typeWord,
  type StructType,
  mapOf,
} from '../../model/sql-type.ts';
import { newField, reference } from '../../plan/logical/columns.ts';
import type { LogicalPlan, PlanField } from '../../plan/logical/logical.ts';
import { choice, ColumnAppender } from '../../plan/logical/nodes.ts';
import { pointingAt, refuse } from '../refusal.ts';
import type { Name, TermOf } from '../syntax.ts';
import { refuseAggregateSyntax } from './call.ts';
import { convert, fixedInteger, sharedType } from './coercion.ts';
import type { Place } from './context.ts';
import { bindExpression } from './expression.ts';
import type { Scope } from './scope.ts';
import { withStarsExpanded } from './star.ts';

export interface Generator {
  /** Over the columns of the row, and those of `rows`. */
  columns: Scope;
  /** Without it, there is one row for each. `hasItems` is false in a row that stands for no item. */
  rows?: {
    array: Expression;
    item: PlanField;
    index?: PlanField;
    hasItems?: { field: PlanField; test: Expression };
  };
}

interface GeneratorCall {
  name: string;
  args: Expression[];
  /** A row without items is kept, with NULLs. */
  outer: boolean;
  span: Span;
}

interface GeneratorEntry {
  usage: string;
  help: string;
  bind: (call: GeneratorCall) => Generator | undefined;
}

const MOST_STACKED_ROWS = 5000;

/** `columnsOf` names the parts of an item. */
function itemsOf(
  array: Expression,
  outer: boolean,
  numbered: boolean,
  columnsOf: (item: Expression) => Scope,
): Generator {
  const item = newField({ name: 'item', type: itemType(array.type) });
  const index = numbered ? newField({ name: 'pos', type: 'int32' }) : undefined;
  const test = resolveCall('>', [resolveCall('size', [array]), literal(0, 'integer')]);
  const hasItems =
    outer && index ? { field: newField({ name: 'has items', type: 'boolean' }), test } : undefined;
  const known = (position: Expression) =>
    hasItems ? choice(reference(hasItems.field), position, literal(null, position.type)) : position;
  const positions = index ? [{ name: 'pos', expression: known(reference(index)) }] : [];
  return {
    columns: [...positions, ...columnsOf(reference(item))],
    rows: {
      array: outer ? choice(test, array, literal([null], array.type)) : array,
      item,
      index,
      hasItems,
    },
  };
}

const fieldsOf = (item: Expression): Scope =>
  (item.type as StructType).fields.map(({ name }, i) => ({ name, expression: fieldCall(item, i) }));

function explode({ name, args, outer, span }: GeneratorCall): Generator | undefined {
  const [collection] = args;
  if (!collection || args.length > 1) return undefined;
  const { type } = collection;
  const numbered = name.startsWith('pos');
  if (isMap(type)) return itemsOf(resolveCall('map_entries', args), outer, numbered, fieldsOf);
  if (!isArray(type)) {
    refuse(
      `${name} needs an array, such as split(text, ' '), or a map, but this is ${typeWord(type)}.`,
      span,
    );
  }
  return itemsOf(collection, outer, numbered, (item) => [{ name: 'col', expression: item }]);
}

function inline({ args: [array, ...rest], outer }: GeneratorCall): Generator | undefined {
  const fits = array && rest.length === 0 && isArray(array.type) && isStruct(array.type.item);
  return fits ? itemsOf(array, outer, false, fieldsOf) : undefined;
}

/** One row for each of `rows`, whose values have the same types in each. */
export function stacked(rows: Expression[][], names: string[]): Generator {
  const item = newField({ name: 'row', type: 'integer' });
  const isRow = (row: number) => resolveCall('=', [reference(item), literal(row, 'integer')]);
  const columns = names.map((name, i) => {
    const branches = rows.slice(0, -1).map((row, r) => ({ when: isRow(r), then: row[i]! }));
    const otherwise = rows.at(-1)![i]!;
    const picked: Expression = { kind: 'case', branches, otherwise, type: otherwise.type };
    return { name, expression: branches.length > 0 ? picked : otherwise };
  });
  return { columns, rows: { array: literal([...rows.keys()], arrayOf('integer')), item } };
}

/** The rows with each column in the one type that all of its values can take. */
export function alike(rows: Expression[][], what: (column: number) => string, span: Span) {
  const types = rows[0]!.map((_, i) =>
    sharedType(
      rows.map((row) => row[i]!),
      what(i),
      span,
    ),
  );
  return rows.map((row) => row.map((value, i) => convert(value, types[i]!, span)));
}

function stack({ args: [first, ...values], span }: GeneratorCall): Generator | undefined {
  if (!first || values.length === 0) return undefined;
  const count = fixedInteger(first, 'The number of rows of stack', span, 1);
  if (count > MOST_STACKED_ROWS) refuse(`stack makes at most ${MOST_STACKED_ROWS} rows.`, span);
  const names = Array.from({ length: Math.ceil(values.length / count) }, (_, i) => `col${i}`);
  const rows = Array.from({ length: count }, (_, row) =>
    names.map((_, i) => values[row * names.length + i] ?? nullLiteral()),
  );
  return stacked(
    alike(rows, (i) => `The values of ${names[i]} in stack`, span),
    names,
  );
}

function jsonTuple({ args: [json, ...keys] }: GeneratorCall): Generator | undefined {
  if (!json || keys.length === 0) return undefined;
  const options = literal([['allowUnquotedControlChars', 'true']], mapOf('text', 'text'));
  const members = resolveCall('from_json', [json, literal('MAP<STRING, STRING>', 'text'), options]);
  const columns = keys.map((key, i) => ({
    name: `c${i}`,
    expression: resolveCall('try_element_at', [members, castTo(key, 'text')]),
  }));
  return { columns };
}

/** An entry, and its twin that keeps a row without items. */
const withOuter = (name: string, entry: GeneratorEntry): Record<string, GeneratorEntry> => ({
  [name]: entry,
  [`${name}_outer`]: {
    ...entry,
    help: `As ${name}, but gives a row of NULLs if there is no item.`,
  },
});

export const GENERATORS: Record<string, GeneratorEntry> = {
  ...withOuter('explode', {
    usage: 'array',
    help: 'One row for each item of an array (col), or each entry of a map (key, value).',
    bind: explode,
  }),
  ...withOuter('posexplode', {
    usage: 'array',
    help: 'As explode, with the index from 0 first (pos).',
    bind: explode,
  }),
  ...withOuter('inline', {
    usage: 'structs',
    help: 'One row for each struct of an array, with a column for each field.',
    bind: inline,
  }),
  stack: {
    usage: 'n, a, b, …',
    help: 'The values dealt into n rows (col0, col1…).',
    bind: stack,
  },
  json_tuple: {
    usage: 'json, key, …',
    help: 'One row, with the text under each key of a JSON object (c0, c1…).',
    bind: jsonTuple,
  },
};

export const isGenerator = ({ name }: TermOf<'call'>) => Object.hasOwn(GENERATORS, name.text);

/** The generators of one argument take it by name too. */
function unnamed(call: TermOf<'call'>): TermOf<'call'> {
  const [first, ...rest] = call.named ?? [];
  const parameter = call.name.text.startsWith('inline') ? 'input' : 'collection';
  const isIt = first?.name.text.toLowerCase() === parameter && rest.length + call.args.length === 0;
  return isIt ? { ...call, args: [first.term], named: undefined } : call;
}

/** `names`, if there are any, take the place of its columns' own. */
export function bindGenerator(
  written: TermOf<'call'>,
  place: Place,
  names: Name[] = [],
  outer = false,
): Generator {
  const call = withStarsExpanded(unnamed(written), place);
  const {
    name: { text: name },
    span,
  } = call;
  const { usage, bind } = GENERATORS[name]!;
  refuseAggregateSyntax(call);
  const args = call.args.map((arg) => bindExpression(arg, place));
  const at = call.args.length === 1 ? call.args[0]!.span : span;
  const generator = pointingAt(span, () =>
    bind({ name, args, span: at, outer: outer || name.endsWith('_outer') }),
  );
  if (!generator || call.over) refuse(`Write ${name}(${usage}).`, span);
  const { columns } = generator;
  if (names.length === 0) return generator;
  if (names.length !== columns.length) {
    const example = `AS (${columns.map((column) => column.name).join(', ')})`;
    refuse(
      `${name} gives ${columns.length} columns here. Name each, as in ${example}.`,
      names[0]!.span,
    );
  }
  return {
    ...generator,
    columns: columns.map((column, i) => ({ ...column, name: names[i]!.text })),
  };
}

export function columnsAdded({ rows }: Generator): ColumnId[] {
  return [rows?.item, rows?.index, rows?.hasItems?.field].flatMap((field) => field?.id ?? []);
}

/** The rows of `input`, each once for every row that the generator makes of it. */
export function generate(
  input: LogicalPlan,
  { rows, columns }: Generator,
  locate = (expression: Expression) => expression,
): LogicalPlan {
  if (!rows) return input;
  const { array, item, index, hasItems } = rows;
  const appender = new ColumnAppender(input);
  const column = appender.idOf(locate(array));
  // Testing the array afterwards would gather it once for each of its own items.
  if (hasItems) appender.add(hasItems.field.id, locate(hasItems.test));
  const prepared = appender.plan();
  const name = columns.length === 1 ? columns[0]!.name : item.name;
  const fields = [...prepared.fields, { ...item, name }, ...(index ? [index] : [])];
  return { kind: 'explode', input: prepared, column, numbered: index !== undefined, fields };
}

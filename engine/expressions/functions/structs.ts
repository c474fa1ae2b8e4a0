import type { Column, StructColumn } from '../../columns/batch.ts';
import {
  arrayOf,
  isArray,
  isStruct,
  itemType,
  structOf,
  type SqlType,
  type StructType,
} from '../../model/sql-type.ts';
import type { Arena } from '../../kernels/arena.ts';
import type { Call, FunctionEntry, TypeRule } from '../entry.ts';
import { refuse } from '../failure.ts';
import { anyMissing } from '../kernels/column-parts.ts';
import { sparkType } from '../spark-forms.ts';
import { literal, type Expression } from '../tree.ts';
import { literalNumber, literalText } from '../type-rules.ts';

/** A struct of the values, whose fields have these names. */
export function structCall(names: readonly string[], values: readonly Expression[]): Call {
  return {
    kind: 'call',
    name: 'named_struct',
    args: values.flatMap((value, i) => [literal(names[i]!, 'text'), value]),
    type: structOf(values.map(({ type }, i) => ({ name: names[i]!, type }))),
  };
}

/** A field of a struct, or of each struct of an array, by its position. */
export function fieldCall(value: Expression, position: number): Expression {
  if (value.kind === 'call' && value.name === 'named_struct') return value.args[position * 2 + 1]!;
  const { type } = (itemType(value.type) as StructType).fields[position]!;
  const args = [value, literal(position, 'integer')];
  return { kind: 'call', name: '.', args, type: isArray(value.type) ? arrayOf(type) : type };
}

export const hasFields = (type: SqlType) => isStruct(isArray(type) ? type.item : type);

/** Case is ignored, unless it is all that tells two fields apart. */
function fieldPosition({ fields }: StructType, name: string): number {
  const named = (same: (other: string) => boolean) =>
    fields.flatMap((field, i) => (same(field.name) ? [i] : []));
  const alike = named((other) => other.toLowerCase() === name.toLowerCase());
  const found = alike.length > 1 ? named((other) => other === name) : alike;
  if (found.length === 1) return found[0]!;
  if (alike.length > 1) refuse(`More than one field is called ${name}.`);
  return refuse(
    `There is no field ${name}. The fields are ${fields.map((field) => field.name).join(', ')}.`,
  );
}

export function fieldNamed(value: Expression, name: string): Expression {
  return fieldCall(value, fieldPosition(itemType(value.type) as StructType, name));
}

function fieldOf(column: Column, position: number, scratch: Arena): Column {
  if (column.kind === 'list') return { ...column, items: fieldOf(column.items, position, scratch) };
  const field = (column as StructColumn).fields[position]!;
  return column.nulls ? { ...field, nulls: anyMissing([column, field], scratch) } : field;
}

const namedValues: TypeRule = (args) => {
  const names = args.filter((_, i) => i % 2 === 0).map(literalText);
  if (args.length % 2 === 1 || !names.every((name) => name !== undefined)) return undefined;
  return {
    args,
    type: structCall(
      names,
      args.filter((_, i) => i % 2 === 1),
    ).type,
  };
};

/** Spark finds a field by name only, so one whose name repeats is first given another. */
function fieldOnSpark([value]: string[], { args }: Call): string {
  const { fields } = itemType(args[0]!.type) as StructType;
  const position = literalNumber(args[1])!;
  const { name } = fields[position]!;
  if (fields.filter((field) => field.name.toLowerCase() === name.toLowerCase()).length === 1)
    return `((${value}).\`${name.replaceAll('`', '``')}\`)`;
  const plain = structOf(fields.map(({ type }, i) => ({ name: `f${i}`, type })));
  return `(CAST(${value} AS ${sparkType(isArray(args[0]!.type) ? arrayOf(plain) : plain)}).f${position})`;
}

export const STRUCTS: FunctionEntry[] = [
  {
    name: 'struct',
    signature: 'struct(a[ AS name], …)',
    help: 'A struct of the values, as (a, b) is. A field is named after its column, or else col1, col2 and so on.',
    types: (args) => ({ args, type: 'void' }),
    rewrite: ({ args }) =>
      structCall(
        args.map((_, i) => `col${i + 1}`),
        args,
      ),
    examples: [
      ["struct(1, 'a' AS name)", { col1: 1, name: 'a' }],
      ["(1, 'a') < (1, 'b')", true],
    ],
  },
  {
    name: 'named_struct',
    signature: "named_struct('name', value, …)",
    help: 'A struct whose fields have these names and values.',
    types: namedValues,
    local: () => (args, length) => ({
      kind: 'struct',
      length,
      fields: args.filter((_, i) => i % 2 === 1),
      nulls: null,
    }),
    examples: [["named_struct('x', 1, 'tags', array('a'))", { x: 1, tags: ['a'] }]],
  },
  {
    name: '.',
    signature: 'struct.field',
    help: "A struct's field, an array of that field of each struct in an array, or a map's value.",
    types: () => undefined,
    local: (call) => (args, _, scratch) => fieldOf(args[0]!, literalNumber(call.args[1])!, scratch),
    spark: fieldOnSpark,
    examples: [
      ["if(true, named_struct('x', 1), NULL).X", 1],
      ["array(named_struct('x', 1), NULL).x", [1, null]],
      ["map('a', 2).a", 2],
    ],
  },
];

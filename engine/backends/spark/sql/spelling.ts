// The only ways that a user's names and values enter SQL text.
import type { Value } from '../../../columns/batch.ts';
import { valueText } from '../../../expressions/conversions.ts';
import { sparkType as typeName } from '../../../expressions/spark-forms.ts';
import {
  isInterval,
  isScalar,
  isTimestamp,
  isWhole,
  partsOf,
  type NestedType,
  type SqlType,
} from '../../../model/sql-type.ts';

export { typeName };

const LONGEST_NAME = 48;

export function quoteName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** A plain name like `label` that is not yet among `taken`, and is added to it. */
export function freshName(label: string, taken: Set<string>): string {
  const words = label
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g);
  const stem = words?.join('_').slice(0, LONGEST_NAME) ?? 'column';
  let name = stem;
  for (let suffix = 2; taken.has(name); suffix++) name = `${stem}_${suffix}`;
  taken.add(name);
  return name;
}

/** `${` is escaped too, so no server setting can make Spark fill in a variable. */
export function textLiteral(text: string): string {
  const escaped = text.replace(/['\\]|[\p{Cc}\p{Cs}]|\$(?=\{)/gu, (character) => {
    if (character === "'" || character === '\\') return `\\${character}`;
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
  return `'${escaped}'`;
}

/** Without the D, Spark would read a DECIMAL. */
export function numberLiteral(value: number): string {
  const isPlain = Number.isFinite(value) && !Object.is(value, -0);
  if (!isPlain) return `CAST('${value === 0 ? '-0.0' : value}' AS DOUBLE)`;
  return value < 0 ? `(${value}D)` : `${value}D`;
}

function nestedLiteral(values: Value[], type: NestedType): string {
  const parts = partsOf(type);
  const spell = (some: Value[]) =>
    some.map((value, i) => literalSql(value, parts[i % parts.length]!));
  const args = type.kind === 'map' ? spell(values.flat()) : spell(values);
  const sql = `${type.kind}(${args.join(', ')})`;
  return type.kind === 'array' && values.length > 0 ? sql : `CAST(${sql} AS ${typeName(type)})`;
}

export function literalSql(value: Value, type: SqlType): string {
  if (value === null) return `CAST(NULL AS ${typeName(type)})`;
  if (!isScalar(type)) return nestedLiteral(value as Value[], type);
  if (type === 'text') return textLiteral(value as string);
  if (type === 'binary') return `X'${Buffer.from(value as string, 'latin1').toString('hex')}'`;
  if (type === 'number') return numberLiteral(Number(value));
  const text = valueText(value, type);
  if (isWhole(type)) return Number(value) < 0 ? `(${text}L)` : `${text}L`;
  if (type === 'boolean' || isInterval(type)) return text;
  const isTime = type === 'date' || type === 'time' || isTimestamp(type);
  return isTime ? `${typeName(type)} '${text}'` : `CAST('${text}' AS ${typeName(type)})`;
}

// The only ways that a user's names and values enter SQL text.
import type { Value } from '../../../columns/batch.ts';
import { formatDate, formatTimestamp } from '../../../columns/calendar.ts';
import type { ScalarType } from '../../../model/data-type.ts';
import { isArray, isScalar, itemType, sqlTypeName, type SqlType } from '../../../model/sql-type.ts';

const TYPE_NAMES: Record<ScalarType, string> = {
  text: 'STRING',
  integer: 'BIGINT',
  number: 'DOUBLE',
  boolean: 'BOOLEAN',
  date: 'DATE',
  timestamp: 'TIMESTAMP_NTZ',
};

const LONGEST_NAME = 48;

export function typeName(type: SqlType): string {
  if (isScalar(type)) return TYPE_NAMES[type];
  return isArray(type) ? `ARRAY<${typeName(type.item)}>` : sqlTypeName(type).toUpperCase();
}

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

export function literalSql(value: Value, type: SqlType): string {
  if (value === null) return `CAST(NULL AS ${typeName(type)})`;
  if (Array.isArray(value)) {
    const items = `array(${value.map((item) => literalSql(item, itemType(type))).join(', ')})`;
    return value.length > 0 ? items : `CAST(${items} AS ${typeName(type)})`;
  }
  if (typeof value === 'string') return textLiteral(value);
  if (typeof value === 'boolean') return String(value);
  if (type === 'integer') return value < 0 ? `(${value}L)` : `${value}L`;
  if (type === 'date') return `DATE '${formatDate(Number(value))}'`;
  if (type === 'timestamp') return `TIMESTAMP_NTZ '${formatTimestamp(value)}'`;
  return numberLiteral(Number(value));
}

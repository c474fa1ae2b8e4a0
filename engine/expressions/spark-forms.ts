// Pieces of the entries' Spark spellings. An argument arrives as SQL that needs no brackets.
import { isNumeric } from '../model/data-type.ts';
import {
  hasType,
  isScalar,
  isStruct,
  isWhole,
  partsOf,
  sqlTypeName,
  type SqlType,
} from '../model/sql-type.ts';

function spelt(type: SqlType, scalarName: (type: SqlType) => string): string {
  if (isScalar(type)) return scalarName(type).toUpperCase();
  const names = isStruct(type)
    ? type.fields.map(({ name }) => `\`${name.replaceAll('`', '``')}\`: `)
    : [];
  const parts = partsOf(type).map((part, i) => (names[i] ?? '') + spelt(part, scalarName));
  return `${type.kind.toUpperCase()}<${parts.join(', ')}>`;
}

/** The type in which values travel on Spark: every whole number is a BIGINT, and no timestamp has a zone. */
export function sparkType(type: SqlType): string {
  return spelt(type, (part) =>
    sqlTypeName(isWhole(part) ? 'integer' : part === 'timestamp' ? 'timestamp_ntz' : part),
  );
}

/** A value in the type that Spark itself would have for it, for what depends on widths or zones. */
export function exactly(sql: string, type: SqlType, cast = 'CAST'): string {
  return `${cast}(${sql} AS ${spelt(type, (part) => (part === 'timestamp' ? 'timestamp_ltz' : sqlTypeName(part)))})`;
}

export function castOnSpark(sql: string, from: SqlType, to: SqlType, safe: boolean): string {
  const cast = safe ? 'TRY_CAST' : 'CAST';
  const operand = from === 'timestamp' && isNumeric(to) ? exactly(sql, from) : sql;
  const readsZone = hasType(to, 'timestamp') && (hasType(from, 'text') || hasType(from, isNumeric));
  const isNarrowed = safe && hasType(to, (part) => isWhole(part) && part !== 'integer');
  return `${cast}(${readsZone || isNarrowed ? exactly(operand, to, cast) : operand} AS ${sparkType(to)})`;
}

/** In brackets, which also tells `sparkSpelling` that the result already has the type it travels in. */
export const infix = (symbol: string) => (args: string[]) => `(${args.join(` ${symbol} `)})`;

/** For the parameters for which Spark takes no BIGINT. */
export const int = (sql: string) => `CAST(${sql} AS INT)`;

/** Sessions run in UTC, so the two kinds of timestamp convert without a shift. */
export const withoutZone = (sql: string) => `CAST(${sql} AS TIMESTAMP_NTZ)`;

/** A call by name whose arguments at the given positions are INT. */
export function withInts(name: string, ...positions: number[]) {
  return (args: string[]) =>
    `${name}(${args.map((sql, i) => (positions.includes(i) ? int(sql) : sql)).join(', ')})`;
}

/** A call by name whose meaning depends on the widths and zones of its arguments' types. */
export function natively(name: string) {
  return (args: string[], call: { args: { type: SqlType }[] }) => {
    const differs = (type: SqlType) =>
      hasType(type, (part) => isWhole(part) || part === 'timestamp');
    const exact = args.map((sql, i) =>
      differs(call.args[i]!.type) ? exactly(sql, call.args[i]!.type) : sql,
    );
    return `${name}(${exact.join(', ')})`;
  };
}

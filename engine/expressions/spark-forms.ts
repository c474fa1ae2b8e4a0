// Pieces of the entries' Spark spellings. An argument arrives as SQL that needs no brackets.

/** In brackets, which also tells `sparkSpelling` that an integer result is already a BIGINT. */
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

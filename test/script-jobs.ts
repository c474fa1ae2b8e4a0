// Scripts that every platform must run alike, and ways to compare their results.
import type { Field } from '../engine/model/data-type.ts';

/** Keys and values that a line-based shuffle could break or bring into the wrong order. */
export const AWKWARD_SCRIPT = `/*---
title: It's "awkward" $(exit 1)
params:
  suffix: { type: text, default: "'; exit(1) //\\n\\u2028" }
---*/
interface Row { who: string | null; n: number }

export function map(row: Row, emit, { params, count, log }) {
  emit([row.who, row.n], { note: row.who + params.suffix, total: 1 });
  count('rows, all told');
  if (row.n < 0) log('negative:', row);
}

export function combine(key, values) {
  return { note: values[0].note, total: values.reduce((sum, value) => sum + value.total, 0) };
}

export function reduce([who, n], values, emit, { count }) {
  emit({ who, n, ...combine(null, [...values]) });
  count('keys');
}
`;

export const AWKWARD_CSV =
  'who,n\n"tab\there",10\n"two\nlines",2\na b,2\nab,2\na b,2\nA b,2\n😀,1\n～,1\n,3\n"tab\there",9\n"tab\there",-1\n"tab\there",10\n';

/** The awkward script's result in the order of its keys, as `who`, `n` and `total`. */
export const AWKWARD_RESULT = [
  [null, 3, 1],
  ['A b', 2, 1],
  ['a b', 2, 2],
  ['ab', 2, 1],
  ['tab\there', -1, 1],
  ['tab\there', 9, 1],
  ['tab\there', 10, 2],
  ['two\nlines', 2, 1],
  ['～', 1, 1],
  ['😀', 1, 1],
].map(([who, n, total]) => ({ who, n, note: `${who}'; exit(1) //\n\u2028`, total }));

export const asObjects = (fields: Field[], rows: unknown[][]) =>
  rows.map((row) => Object.fromEntries(fields.map(({ name }, i) => [name, row[i]])));

/** Rows from several reducers come in no common order. */
export const inAnyOrder = (rows: object[]) => rows.map((row) => JSON.stringify(row)).sort();

export const jsonLines = (text: string) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

export function countersOf(events) {
  const totals = {};
  for (const { counters = {} } of events.filter(({ type }) => type === 'task-finished')) {
    for (const [name, amount] of Object.entries(counters))
      totals[name] = (totals[name] ?? 0) + amount;
  }
  return totals;
}

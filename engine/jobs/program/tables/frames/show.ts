// The text of `show()`, exactly as Spark prints it.
import type { Value } from '../../../../columns/batch.ts';
import { valueText } from '../../../../expressions/casts/to-text.ts';
import { isScalar, type SqlField, type SqlType } from '../../../../model/sql-type.ts';
import type { ShowAction } from './protocol.ts';

const LEAST_WIDTH = 3;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;
const ESCAPES = new Map(
  Object.entries({ '\n': 'n', '\r': 'r', '\t': 't', '\f': 'f', '\b': 'b', '\v': 'v', '\x07': 'a' }),
);

const widthOf = (text: string) => text.length + (text.match(WIDE)?.length ?? 0);
const padding = (text: string, width: number) => ' '.repeat(width - widthOf(text));
const escaped = (text: string) =>
  text.replace(/[^ -\uffff]/g, (mark) => (ESCAPES.has(mark) ? `\\${ESCAPES.get(mark)}` : mark));
const widest = (texts: string[]) =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), LEAST_WIDTH);

function shown(value: Value, type: SqlType): string {
  if (value === null) return 'NULL';
  if (type === 'binary') {
    const hex = Buffer.from(value as string, 'latin1').toString('hex');
    return `[${hex.toUpperCase().replace(/..(?!$)/g, '$& ')}]`;
  }
  if (isScalar(type)) return valueText(value, type);
  const parts = value as Value[];
  if (type.kind === 'array') return `[${parts.map((item) => shown(item, type.item)).join(', ')}]`;
  const texts =
    type.kind === 'struct'
      ? type.fields.map((field, i) => shown(parts[i]!, field.type))
      : (parts as Value[][]).map(([k, v]) => `${shown(k!, type.key)} -> ${shown(v!, type.value)}`);
  return `{${texts.join(', ')}}`;
}

function cut(text: string, most: number): string {
  if (most <= 0 || text.length <= most) return text;
  return most < 4 ? text.slice(0, most) : `${text.slice(0, most - 3)}...`;
}

function grid(names: string[], rows: string[][], toRight: boolean): string[] {
  const widths = names.map((name, i) => widest([name, ...rows.map((row) => row[i]!)]));
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+`;
  const pad = (cell: string, i: number) =>
    toRight ? padding(cell, widths[i]!) + cell : cell + padding(cell, widths[i]!);
  const line = (cells: string[]) => `|${cells.map(pad).join('|')}|`;
  return [rule, line(names), rule, ...rows.map(line), rule];
}

function records(names: string[], rows: string[][]): string[] {
  const [left, right] = [widest(names), widest(rows.flat())];
  return rows.flatMap((row, r) => [
    `-RECORD ${r}`.padEnd(left + right + 5, '-'),
    ...row.map((cell, i) => {
      return ` ${names[i]}${padding(names[i]!, left)} | ${cell}${padding(cell, right)} `;
    }),
  ]);
}

/** `values` has one row more than is shown, if there is one. */
export function showText(fields: SqlField[], values: Value[][], action: ShowAction): string {
  const { rows: most, truncate, vertical } = action;
  const names = fields.map(({ name }) => escaped(name));
  const rows = values
    .slice(0, most)
    .map((row) => row.map((value, i) => cut(escaped(shown(value, fields[i]!.type)), truncate)));
  if (vertical && rows.length === 0) return '(0 rows)';
  const lines = vertical ? records(names, rows) : grid(names, rows, truncate > 0);
  const more = values.length > most ? `only showing top ${most} row${most === 1 ? '' : 's'}` : '';
  return [...lines, more].join('\n');
}

import { positionsIn, type ColumnMap } from '../../../plan/logical/columns.ts';
import type { PlanField } from '../../../plan/logical/logical.ts';
import { orderBySql, type OrderKey } from './order.ts';
import { freshName, quoteName } from './spelling.ts';

/** One SELECT in the making. Plan nodes are merged into it for as long as SQL's clause order allows. */
export interface SelectDraft {
  fields: PlanField[];
  /** The SQL of each field. */
  columns: string[];
  from: string;
  /** The names that `from` brings into scope, which a new name must not hide. */
  visible: string[];
  where: string[];
  /** Present, if only empty, once the SELECT aggregates. */
  groupBy?: string[];
  order: OrderKey[];
  limit?: string;
  /** Such as `BROADCAST(r)`, about the join in `from`. */
  hint?: string;
}

/** Finds the SQL of each column of these SELECTs. */
export function columnSql(...selects: SelectDraft[]): ColumnMap<string> {
  const at = positionsIn(selects.flatMap((select) => select.fields));
  const columns = selects.flatMap((select) => select.columns);
  return (id) => columns[at(id)]!;
}

const REFERENCE = /^(?:[lr]\.)?`(\w+)`$/;

/** A name for each item: its own if it is just a column, and otherwise one made from its label. */
function namesFor(items: string[], labels: string[], visible: string[]): string[] {
  const used = new Set<string>();
  const taken = new Set(visible);
  return items.map((item, i) => {
    const own = REFERENCE.exec(item)?.[1];
    const name = own && !used.has(own) ? own : freshName(own ?? labels[i] ?? 'position', taken);
    used.add(name);
    return name;
  });
}

export function indent(text: string): string {
  return `  ${text.replaceAll('\n', '\n  ')}`;
}

/** The text of a SELECT of `items`, which by default are its columns, and the names it gives them. */
export function render(select: SelectDraft, { items = select.columns, sorted = false } = {}) {
  const { from, where, groupBy, order, limit, hint } = select;
  const labels = select.fields.map((field) => field.name);
  const names = namesFor(items, labels, select.visible);
  const list = items.map((item, i) =>
    REFERENCE.exec(item)?.[1] === names[i] ? item : `${item} AS ${quoteName(names[i]!)}`,
  );
  const line = list.join(', ') || (groupBy ? 'count(*)' : '0');
  const head = `SELECT${hint ? ` /*+ ${hint} */` : ''}`;
  const clauses = [
    line.length <= 80 ? `${head} ${line}` : `${head}\n  ${list.join(',\n  ')}`,
    `FROM ${from}`,
    where.length > 0 && `WHERE ${where.join(' AND ')}`,
    groupBy?.length && `GROUP BY ${groupBy.join(', ')}`,
    (sorted || limit) && order.length > 0 && orderBySql(order),
    limit,
  ];
  return { text: clauses.filter(Boolean).join('\n'), names };
}

/** The named steps of one WITH clause. */
export class Steps {
  private readonly steps: string[] = [];

  /** `taken` are the names of the tables, and of the steps of any WITH clause around this one. */
  constructor(readonly taken: Set<string>) {}

  add(text: string, label = `step ${this.steps.length + 1}`): string {
    const name = freshName(label, this.taken);
    this.steps.push(`${name} AS (\n${indent(text)}\n)`);
    return name;
  }

  /** Makes the SELECT a step, and starts another that reads it. */
  seal(select: SelectDraft): SelectDraft {
    const { fields, columns, order } = select;
    const hidden = order.map((key) => key.sql).filter((sql) => !columns.includes(sql));
    const items = [...columns, ...hidden];
    const { text, names } = render(select, { items });
    return {
      fields,
      columns: names.slice(0, columns.length).map(quoteName),
      from: this.add(text),
      visible: names,
      where: [],
      order: order.map((key) => ({ ...key, sql: quoteName(names[items.indexOf(key.sql)]!) })),
    };
  }

  /** The same rows, as a SELECT of bare columns to which any clause may still be added. */
  open(select: SelectDraft): SelectDraft {
    const isBare = select.columns.every((column) => REFERENCE.test(column));
    return isBare && !select.groupBy && !select.limit ? select : this.seal(select);
  }

  /** The same rows, as nothing but a name to put after FROM. */
  named(select: SelectDraft): SelectDraft {
    const opened = this.open(select);
    return opened.where.length === 0 && /^\S+$/.test(opened.from) ? opened : this.seal(opened);
  }

  finish(last: string): string {
    return this.steps.length > 0 ? `WITH ${this.steps.join(',\n')}\n${last}` : last;
  }
}

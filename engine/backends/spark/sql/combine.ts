// The plan nodes that make a FROM of their own: joins, unions and literal rows.
import { fieldsIn } from '../../../plan/logical/columns.ts';
import type { JoinSpec, PlanOf } from '../../../plan/logical/logical.ts';
import { isBroadcast } from '../../../plan/logical/nodes.ts';
import { expressionSql, type SqlNames } from './expression.ts';
import { ascending } from './order.ts';
import { columnSql, render, type SelectDraft, type Steps } from './select.ts';
import { freshName, literalSql, quoteName } from './spelling.ts';

type PairJoin = PlanOf<'join'> & { type: Exclude<JoinSpec['type'], 'mark'> };

const JOINS: Record<PairJoin['type'], string> = {
  inner: 'JOIN',
  left: 'LEFT JOIN',
  right: 'RIGHT JOIN',
  full: 'FULL JOIN',
  semi: 'LEFT SEMI JOIN',
  anti: 'LEFT ANTI JOIN',
  cross: 'CROSS JOIN',
};

function qualified(alias: 'l' | 'r', side: SelectDraft): SelectDraft {
  const columns = side.columns.map((column) => `${alias}.${column}`);
  const order = side.order.map((key) => ({ ...key, sql: `${alias}.${key.sql}` }));
  return { ...side, columns, order, from: `${side.from} ${alias}` };
}

/** Both sides must be bare names. */
export function joinSelect(
  plan: PairJoin,
  sides: [SelectDraft, SelectDraft],
  subquery: SqlNames['subquery'],
): SelectDraft {
  const left = qualified('l', sides[0]);
  const right = qualified('r', sides[1]);
  const columns = [...left.columns, ...right.columns];
  const column = columnSql(left, right);
  const terms = plan.leftKeys.map(
    (key, i) =>
      `${column(key)} ${plan.matchesNull?.[i] ? '<=>' : '='} ${column(plan.rightKeys[i]!)}`,
  );
  if (plan.condition) terms.push(expressionSql(plan.condition, { column, subquery }));
  const asked = [isBroadcast(plan.left) && 'l', isBroadcast(plan.right) && 'r'].filter(Boolean);
  return {
    hint: asked.length > 0 ? `BROADCAST(${asked.join(', ')})` : undefined,
    fields: plan.fields,
    columns: columns.slice(0, plan.fields.length),
    from: `${left.from}\n${JOINS[plan.type]} ${right.from} ON ${terms.join(' AND ') || 'true'}`,
    visible: [...left.visible, ...right.visible],
    where: [],
    order: [...left.order, ...right.order],
  };
}

/**
 * Spark's optimiser can lose the outer columns of an EXISTS that is a value. So a mark join is a left join
 * to the distinct keys, or if there is more to its condition, a semi join and an anti join put together.
 */
export function markSelect(
  plan: PlanOf<'join'>,
  [left, right]: [SelectDraft, SelectDraft],
  subquery: SqlNames['subquery'],
  steps: Steps,
): SelectDraft {
  const { fields } = plan;
  const marked = (join: SelectDraft, mark: string): SelectDraft => {
    return { ...join, fields, columns: [...join.columns.slice(0, fields.length - 1), mark] };
  };
  if (!plan.condition && plan.rightKeys.length > 0) {
    const keys = [...new Set(plan.rightKeys)];
    const groupBy = keys.map(columnSql(right));
    const own = [...keys.map(fieldsIn(right.fields)), fields.at(-1)!];
    const found = steps.seal({ ...right, fields: own, columns: [...groupBy, 'true'], groupBy });
    const join = joinSelect({ ...plan, type: 'left' }, [left, found], subquery);
    return marked(join, `(r.${found.columns.at(-1)} IS NOT NULL)`);
  }
  const [matched, unmatched] = (['semi', 'anti'] as const).map((type) =>
    steps.seal(
      marked(joinSelect({ ...plan, type }, [left, right], subquery), `${type === 'semi'}`),
    ),
  );
  const from = steps.add(
    `SELECT * FROM ${matched!.from}\nUNION ALL\nSELECT * FROM ${unmatched!.from}`,
  );
  return { ...matched!, from };
}

/** If `ordered`, rows go by their input, and then by that input's keys, which are NULL in the others. */
export function unionSelect(
  plan: PlanOf<'union'>,
  inputs: SelectDraft[],
  ordered: boolean,
  steps: Steps,
): SelectDraft {
  const { fields } = plan;
  const parts = inputs.map((input, own) => {
    const keys = inputs.flatMap(({ order }, i) =>
      order.map(({ sql }) => (i === own ? sql : 'NULL')),
    );
    return render(input, { items: [...input.columns, ...(ordered ? [`${own}`, ...keys] : [])] });
  });
  const { names } = parts[0]!;
  const hidden = names.slice(fields.length).map(quoteName);
  const order = [ascending('', 'position'), ...inputs.flatMap((input) => input.order)];
  return {
    fields,
    columns: names.slice(0, fields.length).map(quoteName),
    from: steps.add(parts.map((part) => part.text).join('\nUNION ALL\n')),
    visible: names,
    where: [],
    order: hidden.map((sql, i) => ({ ...order[i]!, sql })),
  };
}

export function rangeSelect({ start, step, count, fields }: PlanOf<'range'>): SelectDraft {
  const [index, first, apart] = [
    quoteName('id'),
    literalSql(start, 'integer'),
    literalSql(step, 'integer'),
  ];
  return {
    fields,
    columns: [start === 0n && step === 1n ? index : `(${first} + ${index} * ${apart})`],
    from: `(SELECT id FROM range(${count}L))`,
    visible: ['id'],
    where: [],
    order: [ascending(index, 'position')],
  };
}

export function valuesSelect({ fields, rows }: PlanOf<'values'>, ordered: boolean): SelectDraft {
  const taken = new Set<string>();
  const names = [...fields.map(({ name }) => name), 'position'].map((name) =>
    freshName(name, taken),
  );
  const quoted = names.map(quoteName);
  // VALUES needs a row to take its types from.
  const tuples = (rows.length > 0 ? rows : [[]]).map(
    (row, position) =>
      `(${[...fields.map(({ type }, i) => literalSql(row[i] ?? null, type)), position].join(', ')})`,
  );
  return {
    fields,
    columns: quoted.slice(0, -1),
    from: `VALUES ${tuples.join(', ')} AS given(${quoted.join(', ')})`,
    visible: names,
    where: rows.length > 0 ? [] : ['false'],
    order: ordered && rows.length > 1 ? [ascending(quoted.at(-1)!, 'position')] : [],
  };
}

// Each step binds its SQL over the columns of the frames before it, so that none is bound twice.
import { resolveCall } from '../../../../expressions/index.ts';
import type { ColumnId, Expression } from '../../../../expressions/tree.ts';
import { sameType } from '../../../../model/sql-type.ts';
import { reference } from '../../../../plan/logical/columns.ts';
import type { Division, LogicalPlan } from '../../../../plan/logical/logical.ts';
import { filter, givesPairs, joinOn, project } from '../../../../plan/logical/nodes.ts';
import { copyPlan } from '../../../../plan/logical/traversal.ts';
import { unnest } from '../../../../plan/unnest/index.ts';
import type { Place, QueryContext } from '../../../../sql/bind/context.ts';
import { bindCondition, bindExpression } from '../../../../sql/bind/expression.ts';
import { bindGenerator, isGenerator } from '../../../../sql/bind/generators.ts';
import { sort } from '../../../../sql/bind/order.ts';
import { withTable } from '../../../../sql/bind/query.ts';
import { findColumn, refuseColumn, relationOf, sameName } from '../../../../sql/bind/scope.ts';
import { bindSelectOver } from '../../../../sql/bind/select.ts';
import { combine } from '../../../../sql/bind/set-operations.ts';
import { expandStar } from '../../../../sql/bind/star.ts';
import { tablesReadBy } from '../../../../sql/bind/table-names.ts';
import { termsIn } from '../../../../sql/bind/terms.ts';
import { parseSql } from '../../../../sql/index.ts';
import { listNames, quoted } from '../../../../sql/near-miss.ts';
import { refuse } from '../../../../sql/refusal.ts';
import type { SelectItem, Term, TermOf } from '../../../../sql/syntax.ts';
import {
  heirsOf,
  passedOn,
  rowsOf,
  scopeOf,
  withIds,
  withPlan,
  type Frame,
  type FrameColumn,
} from './frame.ts';
import type { FrameStep, JoinStep } from './protocol.ts';

export interface Binder {
  frame(id: number): Frame;
  context(source: string): QueryContext;
}

const NOWHERE = { start: 0, end: 0 };
const MOST_DROPPED = 200;

function parse(binder: Binder, items: string, rest = '') {
  const source = `SELECT ${items}\nFROM frame ${rest}`;
  const { query } = parseSql(source);
  const { body, orderBy } = query;
  if (body.kind !== 'select' || query.limit)
    refuse(`${items} ${rest} is more than an expression.`, NOWHERE);
  const context = tablesReadBy(query)
    .filter((name) => /^#\d+$/.test(name))
    .reduce(
      (known, name) => withTable(known, name, relationOf(rowsOf(binder.frame(+name.slice(1))))),
      binder.context(source),
    );
  return { select: body, orderBy, syntax: [body, orderBy], context };
}

function marked(binder: Binder, term: Term): FrameColumn | undefined {
  if (term.kind !== 'column' || !/^#\d+$/.test(term.table?.text ?? '')) return undefined;
  return binder.frame(Number(term.table!.text.slice(1))).columns[Number(term.name.text)];
}

function settle(term: TermOf<'column'>, { name, field }: FrameColumn): void {
  term.table = undefined;
  term.name = { ...term.name, text: name };
  term.resolved = reference(field);
}

function onlyHeir(wanted: FrameColumn, ...groups: FrameColumn[][]): FrameColumn | undefined {
  const [heir, other] = groups.map((g) => heirsOf(wanted, g)).find((all) => all.length > 0) ?? [];
  if (!other) return heir;
  const advice = 'Give each an alias, as in df.alias("a"), and write col("a.name").';
  refuse(`Both sides of a self-join have the column ${quoted(wanted.name)}. ${advice}`, NOWHERE);
}

function resolveMarks(binder: Binder, syntax: unknown, ...groups: FrameColumn[][]): void {
  for (const term of termsIn('column', syntax)) {
    const wanted = marked(binder, term);
    if (!wanted) continue;
    const heir = onlyHeir(wanted, ...groups);
    const here = listNames(groups[0]!.map(({ name }) => name));
    const message = `The column ${quoted(wanted.name)} belongs to another DataFrame. This one has ${here}.`;
    settle(term, heir ?? refuse(message, NOWHERE));
  }
}

function unnested(plan: LogicalPlan, { correlated }: QueryContext): LogicalPlan {
  return correlated.length > 0 ? unnest(plan, correlated) : plan;
}

const generates = ({ term }: SelectItem) => term.kind === 'call' && isGenerator(term);

function withoutStars(items: SelectItem[], place: Place): SelectItem[] {
  return items.flatMap((item) => {
    const { term } = item;
    if (term.kind !== 'star') return item;
    return expandStar(term, place).map(({ name, expression: resolved }): SelectItem => {
      const { span } = term;
      return { term: { kind: 'column', name: { text: name, span }, resolved, span }, aliases: [] };
    });
  });
}

/** The column of the input that an item only passes on. */
function passedColumn({ term, aliases }: SelectItem, input: Frame, { scope }: Place) {
  if (term.kind !== 'column' || aliases.length > 0) return undefined;
  const value = term.resolved ?? findColumn(scope, term.name, term.table)?.expression;
  const isIt = ({ field, name }: FrameColumn) =>
    value?.kind === 'reference' && field.id === value.id && sameName(name, term.name.text);
  return input.columns.find(isIt) ?? input.keys.find(isIt);
}

/** For each of `width` columns. */
function sourcesOf(items: SelectItem[], width: number, input: Frame, place: Place) {
  const isOnlyGenerator = items.filter(generates).length === 1;
  return items.flatMap((item) => {
    if (!generates(item)) return [passedColumn(item, input, place)];
    const length = isOnlyGenerator
      ? width - items.length + 1
      : bindGenerator(item.term as TermOf<'call'>, place).columns.length;
    return Array.from({ length }, () => undefined);
  });
}

/** Has a projection also give what it left out, which the optimiser drops again unless it is read. */
function withDropped(plan: LogicalPlan, columns: FrameColumn[], input: Frame): Frame {
  if (plan.kind !== 'project') return { plan, columns, keys: [], dropped: [] };
  const passed = new Set(columns.map(({ from }) => from));
  const below = new Set(plan.input.fields.map(({ id }) => id));
  const isLeft = (column: FrameColumn) => !passed.has(column) && below.has(column.field.id);
  const keys = input.keys.filter(isLeft);
  const dropped = [...input.columns, ...input.dropped].filter(isLeft).slice(0, MOST_DROPPED);
  const added = new Map([...keys, ...dropped].map(({ field }) => [field.id, field]));
  for (const { id } of plan.fields) added.delete(id);
  return {
    plan: {
      ...plan,
      expressions: [...plan.expressions, ...Array.from(added.values(), reference)],
      fields: [...plan.fields, ...added.values()],
    },
    columns,
    keys: keys.map(passedOn),
    dropped: dropped.map(passedOn),
  };
}

export function select(binder: Binder, input: Frame, text: string, rest?: string): Frame {
  if (text === '') return withDropped(project(input.plan, []), [], input);
  const { select: written, orderBy, syntax, context } = parse(binder, text, rest);
  resolveMarks(binder, syntax, [...input.columns, ...input.keys]);
  const place = { context, scope: scopeOf(input), clause: 'SELECT' };
  const items = withoutStars(written.items, place);
  const from = { plan: input.plan, scope: place.scope };
  const plan = unnested(bindSelectOver(from, { ...written, items }, orderBy, context), context);
  const sources = sourcesOf(items, plan.fields.length, input, place);
  const columns = plan.fields.map((field, i): FrameColumn => {
    const source = sources[i];
    return {
      name: field.name,
      table: source?.table,
      field,
      from: source,
      metadata: source?.metadata,
    };
  });
  return withDropped(plan, columns, input);
}

function reachingDropped(binder: Binder, input: Frame, clause: string, sql: string) {
  const parsed = parse(binder, '1', `${clause} ${sql}`);
  resolveMarks(binder, parsed.syntax, [...input.columns, ...input.keys], input.dropped);
  const scope = scopeOf(input, input.dropped);
  return { ...parsed, place: { context: parsed.context, scope, clause } };
}

export function filtered(binder: Binder, input: Frame, sql: string): Frame {
  const { select: parsed, place } = reachingDropped(binder, input, 'WHERE', sql);
  const plan = filter(input.plan, [bindCondition(parsed.where!, place)]);
  return withPlan(input, unnested(plan, place.context));
}

export function sorted(binder: Binder, input: Frame, sql: string, local?: boolean): Frame {
  const { orderBy, place } = reachingDropped(binder, input, 'ORDER BY', sql);
  const keys = orderBy.map(({ term, ...direction }) => {
    return { expression: bindExpression(term, place), ...direction };
  });
  const plan = sort(input.plan, keys);
  return withPlan(input, plan.kind === 'sort' ? { ...plan, local } : plan);
}

/** A column that the frame does not have is no error. */
export function without(binder: Binder, input: Frame, sql: string): Frame {
  const { select: parsed, context } = parse(binder, sql);
  const place = { context, scope: scopeOf(input), clause: 'drop' };
  const gone = parsed.items.map((item) => {
    const wanted = marked(binder, item.term);
    const all = [...input.columns, ...input.keys];
    return wanted ? onlyHeir(wanted, all) : passedColumn(item, input, place);
  });
  const { columns, dropped, ...rest } = withPlan(input, input.plan);
  const isGone = ({ from }: FrameColumn) => gone.includes(from);
  return {
    ...rest,
    columns: columns.filter((column) => !isGone(column)),
    dropped: [...columns.filter(isGone), ...dropped],
  };
}

export function repartitioned(input: Frame, division: Division): Frame {
  const { plan, columns } = input;
  const keys = division.way === 'numbered' ? [columns.at(-1)!.field.id] : [];
  const own = { ...input, columns: columns.slice(0, columns.length - keys.length) };
  return withPlan(own, { kind: 'repartition', input: plan, keys, division, fields: plan.fields });
}

function copied({ plan, columns, keys }: Frame): Frame {
  const ids = new Map<ColumnId, ColumnId>();
  const copy = copyPlan(plan, ids);
  const moved = (column: FrameColumn) => withIds(passedOn(column), ids);
  return { plan: copy, columns: columns.map(moved), keys: keys.map(moved), dropped: [] };
}

function joinCondition(binder: Binder, left: Frame, right: Frame, sql: string): Expression {
  const { select: parsed, syntax, context } = parse(binder, '1', `WHERE ${sql}`);
  // `df.a == df.a` can only mean one side's and the other's.
  for (const { name, args } of termsIn('operator', syntax)) {
    const [a, b] = args.map((arg) => marked(binder, arg));
    if ((name !== '=' && name !== '<=>') || !a || a !== b) continue;
    const heirs = [left, right].map(({ columns }) => onlyHeir(a, columns));
    if (heirs[0] && heirs[1]) args.forEach((arg, i) => settle(arg as TermOf<'column'>, heirs[i]!));
  }
  const columns = [...left.columns, ...right.columns];
  const keys = [...left.keys, ...right.keys];
  resolveMarks(binder, syntax, [...columns, ...keys]);
  const scope = scopeOf({ columns, keys, dropped: [] });
  return bindCondition(parsed.where!, { context, scope, clause: 'the condition of a join' });
}

function keyOf(side: Frame, text: string): FrameColumn {
  const name = { text, span: NOWHERE };
  const scope = scopeOf({ ...side, keys: [] });
  return side.columns[scope.indexOf(findColumn(scope, name) ?? refuseColumn(scope, name))]!;
}

export function joined(binder: Binder, { inputs, type, on, using = [] }: JoinStep): Frame {
  const first = binder.frame(inputs[0]);
  const [left, right] = [withPlan(first, first.plan), copied(binder.frame(inputs[1]))];
  const pairs = using.map((name) => [keyOf(left, name), keyOf(right, name)] as const);
  const values = pairs.map((pair) => pair.map(({ field }) => reference(field)));
  const terms = values.map((pair) => resolveCall('=', pair));
  if (on !== undefined) terms.push(joinCondition(binder, left, right, on));
  let plan = joinOn(left.plan, right.plan, type, terms);
  let merged = pairs.map((pair) => pair[+(type === 'right')]!);
  if (type === 'full' && pairs.length > 0) {
    const { fields } = plan;
    const either = values.map((pair) => resolveCall('coalesce', pair));
    plan = project(plan, [...fields.map(reference), ...either]);
    merged = pairs.map(([{ name }], i) => ({ name, field: plan.fields[fields.length + i]! }));
  }
  const sides = givesPairs(type) ? [left, right] : [left];
  const paired = pairs.flatMap((pair) => pair.slice(0, sides.length));
  return {
    plan,
    columns: [...merged, ...sides.flatMap((s) => s.columns).filter((c) => !paired.includes(c))],
    keys: [...paired.filter((c) => !merged.includes(c)), ...sides.flatMap(({ keys }) => keys)],
    dropped: [],
  };
}

/** The frame's columns, now those of `plan`. */
export function overColumns({ columns }: Frame, plan: LogicalPlan): Frame {
  const moved = columns.map((column, i) => ({ ...passedOn(column), field: plan.fields[i]! }));
  return { plan, columns: moved, keys: [], dropped: [] };
}

export function combined(binder: Binder, step: Extract<FrameStep, { all: boolean }>): Frame {
  const [left, right] = step.inputs.map((id) => binder.frame(id)) as [Frame, Frame];
  const side = { kind: 'values' as const, rows: [], span: NOWHERE };
  const { kind, all } = step;
  const added = copyPlan(rowsOf(right));
  if (kind !== 'union')
    return overColumns(
      left,
      combine({ kind, inputs: [side, side], all, span: NOWHERE }, [rowsOf(left), added]),
    );
  // A loop of unions makes one node, unless a side's types would then be converted otherwise.
  const { plan: before, columns } = left;
  const isRun =
    before.kind === 'union' &&
    before.fields.length === columns.length &&
    added.fields.every(
      ({ type }, i) =>
        i < columns.length &&
        columns[i]!.field === before.fields[i] &&
        sameType(type, columns[i]!.field.type),
    );
  const plans = [...(isRun ? before.inputs : [rowsOf(left)]), added];
  const inputs = plans.map(() => side);
  const plan = combine({ kind, inputs, distinctInputs: 0, span: NOWHERE }, plans);
  return overColumns(left, plan);
}

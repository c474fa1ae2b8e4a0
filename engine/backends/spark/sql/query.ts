// Writes a checked plan as Spark SQL. No SQL that a user wrote ever reaches the cluster.
import { dependsOnOrder } from '../../../expressions/aggregates.ts';
import { mapAggregate, mapSortKeys, positionsIn } from '../../../plan/logical/columns.ts';
import type { LogicalPlan, PlanOf, Query } from '../../../plan/logical/logical.ts';
import { givesPairs } from '../../../plan/logical/nodes.ts';
import { aggregateSql } from './aggregate.ts';
import { joinSelect, markSelect, rangeSelect, unionSelect, valuesSelect } from './combine.ts';
import { expressionSql } from './expression.ts';
import { ascending, orderKeys, thenBy } from './order.ts';
import { levelSelect, recursiveSelect } from './recursion.ts';
import { columnSql, render, Steps, type SelectDraft } from './select.ts';
import { freshName, quoteName, typeName } from './spelling.ts';
import { ROW_POSITION, type Views } from './views.ts';
import { windowNeedsOrder, windowSelect } from './window.ts';

const INT_MAX = 2 ** 31 - 1;

/** Whether the user asked for the order that the plan's rows are in. */
function isSorted(plan: LogicalPlan, query: Query): boolean {
  if (plan.kind === 'shared') return isSorted(query.subqueries[plan.subquery]!, query);
  if (plan.kind === 'sort') return true;
  if (plan.kind === 'persist') return isSorted(plan.input, query);
  const { kind } = plan;
  const keepsOrder =
    kind === 'project' || kind === 'filter' || kind === 'explode' || kind === 'limit';
  return keepsOrder && isSorted(plan.input, query);
}

export class QueryWriter {
  readonly steps: Steps;
  private readonly subqueries = new Map<number, string>();
  private readonly sharedSteps = new Map<string, SelectDraft>();

  constructor(
    private readonly query: Query,
    private readonly views: Views,
    taken = new Set(Object.values(views).map((view) => view.name)),
    /** By key, the names of the recursions that this is a part of. */
    private readonly levels: ReadonlyMap<number, string> = new Map(),
  ) {
    this.steps = new Steps(taken);
  }

  /** The name of the step that an expression reads a subquery from. */
  private readonly subquery = (index: number): string => {
    if (!this.subqueries.has(index)) {
      const { text } = render(this.select(this.query.subqueries[index]!, false));
      this.subqueries.set(index, this.steps.add(text, `subquery ${this.subqueries.size + 1}`));
    }
    return this.subqueries.get(index)!;
  };

  /** `ordered` asks for the keys that put the rows in the local engine's order. */
  select(plan: LogicalPlan, ordered: boolean): SelectDraft {
    const select = this.write(plan, ordered);
    return ordered || select.limit ? select : { ...select, order: [] };
  }

  open(plan: LogicalPlan, ordered: boolean): SelectDraft {
    return this.steps.open(this.select(plan, ordered));
  }

  private write(plan: LogicalPlan, ordered: boolean): SelectDraft {
    const { steps, subquery } = this;
    switch (plan.kind) {
      case 'scan':
        return this.scan(plan);
      case 'values':
        return valuesSelect(plan, ordered);
      case 'range':
        return rangeSelect(plan);
      case 'recursive':
        return this.recursive(plan);
      case 'level':
        return levelSelect(plan, this.levels.get(plan.key)!);
      case 'shared':
        return this.shared(plan, ordered);
      case 'filter': {
        const input = this.open(plan.input, ordered);
        const predicate = expressionSql(plan.predicate, { column: columnSql(input), subquery });
        return { ...input, where: [...input.where, predicate] };
      }
      case 'project': {
        const input = this.open(plan.input, ordered);
        const names = { column: columnSql(input), subquery };
        const columns = plan.expressions.map((expression) => expressionSql(expression, names));
        return { ...input, fields: plan.fields, columns };
      }
      case 'explode':
        return this.explode(plan, ordered);
      case 'aggregate':
        return this.aggregate(plan);
      case 'window':
        return windowSelect(plan, this.open(plan.input, ordered || windowNeedsOrder(plan)));
      case 'join':
        return this.join(plan, ordered);
      case 'union':
        return unionSelect(
          plan,
          plan.inputs.map((input) => this.open(input, ordered)),
          ordered,
          steps,
        );
      case 'sort': {
        const input = this.open(plan.input, ordered);
        const keys = mapSortKeys(plan.keys, positionsIn(input.fields));
        return {
          ...input,
          order: thenBy(orderKeys(keys, input.columns, plan.fields), input.order),
        };
      }
      case 'limit':
        return this.limit(plan);
      case 'persist':
      case 'broadcast':
      case 'repartition':
        return { ...this.select(plan.input, ordered), fields: plan.fields };
      case 'map-partitions':
        throw new Error(`Spark cannot call ${plan.call.name}.`);
    }
  }

  private scan({ table, columns, fields }: PlanOf<'scan'>): SelectDraft {
    const view = this.views[table]!;
    return {
      fields,
      columns: columns.map((index) => quoteName(view.columns[index]!)),
      from: quoteName(view.name),
      visible: [...view.columns, ROW_POSITION],
      where: [],
      order: [ascending(quoteName(ROW_POSITION), 'position')],
    };
  }

  /** A step of the WITH clause, which Spark may well run once for each reader. */
  private shared({ subquery, columns, fields }: PlanOf<'shared'>, ordered: boolean): SelectDraft {
    const key = `${subquery} ${ordered}`;
    const step =
      this.sharedSteps.get(key) ??
      this.steps.named(this.select(this.query.subqueries[subquery]!, ordered));
    this.sharedSteps.set(key, step);
    return { ...step, fields, columns: columns.map(columnSql(step)) };
  }

  private join(plan: PlanOf<'join'>, ordered: boolean): SelectDraft {
    const { steps, subquery } = this;
    const { type } = plan;
    const left = steps.named(this.select(plan.left, ordered));
    const right = steps.named(this.select(plan.right, ordered && givesPairs(type)));
    const other = { ...right, order: givesPairs(type) ? right.order : [] };
    if (type === 'mark') return markSelect(plan, [left, other], subquery, steps);
    return joinSelect({ ...plan, type }, [left, other], subquery);
  }

  private recursive(plan: PlanOf<'recursive'>): SelectDraft {
    const { query, views, steps } = this;
    const name = freshName(plan.name, steps.taken);
    const levels = new Map(this.levels).set(plan.key, name);
    const [anchor, step] = [plan.anchor, plan.step].map((part) => {
      const writer = new QueryWriter(query, views, steps.taken, levels);
      return writer.steps.finish(render(writer.select(part, false)).text);
    });
    return recursiveSelect(plan, { name, anchor: anchor!, step: step! }, steps);
  }

  private explode(plan: PlanOf<'explode'>, ordered: boolean): SelectDraft {
    const input = this.steps.named(this.select(plan.input, ordered));
    const taken = new Set(input.visible);
    const item = quoteName(freshName(plan.fields[input.fields.length]!.name, taken));
    const position = quoteName(freshName('position', taken));
    const array = columnSql(input)(plan.column);
    const view =
      ordered || plan.numbered
        ? `posexplode(${array}) items AS ${position}, ${item}`
        : `explode(${array}) items AS ${item}`;
    return {
      fields: plan.fields,
      columns: [
        ...input.columns,
        item,
        ...(plan.numbered ? [`CAST(${position} AS ${typeName(plan.fields.at(-1)!.type)})`] : []),
      ],
      from: `${input.from} LATERAL VIEW ${view}`,
      visible: [...taken],
      where: [],
      order: [...input.order, ascending(position, 'position')],
    };
  }

  private aggregate({ input: below, keys, calls, fields }: PlanOf<'aggregate'>): SelectDraft {
    const input = this.open(below, calls.some(dependsOnOrder));
    const groupBy = keys.map(columnSql(input));
    const at = positionsIn(input.fields);
    return {
      ...input,
      fields,
      columns: [...groupBy, ...calls.map((call) => aggregateSql(mapAggregate(call, at), input))],
      groupBy,
      order: thenBy(groupBy.map((sql, i) => ascending(sql, fields[i]!.type))),
    };
  }

  private limit({ input, count, offset }: PlanOf<'limit'>): SelectDraft {
    // Finding the very first rows would read all of a cluster table, where any rows will do.
    const isStaged = Object.values(this.views).every((view) => view.isStaged);
    const ordered = isSorted(input, this.query) || isStaged;
    const skipped = Math.min(offset, INT_MAX);
    const clauses = [
      count !== null && count + skipped <= INT_MAX && `LIMIT ${count}`,
      skipped > 0 && `OFFSET ${skipped}`,
    ];
    return { ...this.open(input, ordered), limit: clauses.filter(Boolean).join(' ') };
  }
}

export function querySql(query: Query, views: Views): string {
  const writer = new QueryWriter(query, views);
  const sorted = isSorted(query.root, query);
  return writer.steps.finish(render(writer.select(query.root, sorted), { sorted }).text);
}

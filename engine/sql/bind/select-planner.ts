import {
  mapOperands,
  sameExpression,
  sameExpressions,
  type ColumnId,
  type Expression,
} from '../../expressions/tree.ts';
import type { Span } from '../../model/errors.ts';
import { fieldsIn, reference, referencesIn } from '../../plan/logical/columns.ts';
import type { AggregateCall, LogicalPlan, WindowCall } from '../../plan/logical/logical.ts';
import { ColumnAppender, filter } from '../../plan/logical/nodes.ts';
import { describeAggregate, describeWindowCall } from '../../plan/logical/print.ts';
import { outerReferences } from '../../plan/unnest/index.ts';
import { quoted } from '../near-miss.ts';
import { refuse } from '../refusal.ts';
import type { GroupingCall, QueryContext } from './context.ts';
import type { BoundAggregate, BoundWindow, DeferredCalls } from './deferred-calls.ts';
import { columnsAdded, generate, type Generator } from './generators.ts';
import { equivalent, expandSets, groupingBits, type Grouping } from './grouping.ts';

type IdOf = (expression: Expression) => ColumnId;

function aggregateCall(aggregate: BoundAggregate, idOf: IdOf): AggregateCall<ColumnId> {
  const { args, filter, ...call } = aggregate;
  return { ...call, args: args.map(idOf), ...(filter && { filter: idOf(filter) }) };
}

function windowCall(call: BoundWindow['call'], idOf: IdOf): WindowCall<ColumnId> {
  if (call.kind === 'aggregate') {
    return { kind: 'aggregate', call: aggregateCall(call.aggregate, idOf), frame: call.frame };
  }
  if (call.kind === 'pick') {
    const { value, only, fallback, ...pick } = call;
    return {
      ...pick,
      column: idOf(value),
      only: only && idOf(only),
      fallback: fallback && idOf(fallback),
    };
  }
  if (call.kind !== 'shift') return call;
  const shift = { kind: call.kind, column: idOf(call.value), offset: call.offset };
  return call.fallback ? { ...shift, fallback: idOf(call.fallback) } : shift;
}

function sameWindow(a: BoundWindow, b: BoundWindow): boolean {
  const sameOrder = a.orderBy.every((key, i) => {
    const other = b.orderBy[i];
    if (key.descending !== other?.descending || key.nullsFirst !== other.nullsFirst) return false;
    return sameExpression(key.expression, other.expression);
  });
  const sameLength = a.orderBy.length === b.orderBy.length;
  return sameOrder && sameLength && sameExpressions(a.partitionBy, b.partitionBy);
}

/** Stacks a SELECT's grouping, generators and windows on its FROM. */
export class SelectPlanner {
  plan: LogicalPlan;
  /** Once grouped: each key's expression, and the column that holds it. */
  private keys: { expression: Expression; column: Expression }[] | undefined;
  /** In grouping sets, even a constant key is NULL in some rows. */
  private masksConstants = false;
  private readonly groupingValues = new Map<ColumnId, Expression>();
  private readonly windowsAdded = new Set<ColumnId>();

  constructor(
    private readonly from: LogicalPlan,
    private readonly deferred: DeferredCalls,
    private readonly context: QueryContext,
    private readonly span: Span,
  ) {
    this.plan = from;
  }

  /** Rewrites an expression that was bound over FROM, so that it reads what grouping has left. */
  readonly locate = (expression: Expression): Expression => {
    if (!this.keys || (expression.kind === 'literal' && !this.masksConstants)) return expression;
    const key = this.keys.find((other) => equivalent(other.expression, expression));
    if (key) return key.column;
    if (expression.kind !== 'reference') return mapOperands(expression, this.locate);
    const ungrouped = this.from.fields.find(({ id }) => id === expression.id);
    if (!ungrouped) return this.groupingValues.get(expression.id) ?? expression;
    const message = `${quoted(ungrouped.name)} can differ within a group. Add it to GROUP BY, or put it in an aggregate such as min or sum.`;
    refuse(message, this.context.spans.get(expression) ?? this.span);
  };

  group(grouping: Grouping, groupingCalls: ReadonlyMap<ColumnId, GroupingCall>): void {
    const expanded = expandSets(this.plan, grouping);
    const appender = new ColumnAppender(expanded.plan);
    const idOf: IdOf = (expression) => appender.idOf(expression);
    this.masksConstants = grouping.sets !== undefined;
    this.keys = grouping.keys.map((expression, i) => {
      return {
        expression,
        column: reference({ id: idOf(expanded.keys[i]!), type: expression.type }),
      };
    });
    for (const [id, call] of groupingCalls) {
      this.groupingValues.set(id, groupingBits(call, grouping, expanded.set));
    }
    const keys = [...new Set([...expanded.keys, expanded.set ?? []].flat().map(idOf))];
    const aggregates = this.deferred.ofKind('aggregate');
    const calls = aggregates.map(({ aggregate }) => aggregateCall(aggregate, idOf));
    const input = appender.plan();
    const inputField = fieldsIn(input.fields);
    const results = aggregates.map(({ id, type }, i) => {
      return { id, name: describeAggregate(calls[i]!, inputField), type };
    });
    const fields = [...keys.map(inputField), ...results];
    this.plan = { kind: 'aggregate', input, keys, calls, fields };
  }

  keep(condition: Expression | undefined): void {
    if (condition) this.plan = filter(this.plan, [this.locate(condition)]);
  }

  /**
   * HAVING goes first, unless it reads what they make. As in Spark, so do windows after grouping.
   * Without grouping, windows see the generators' rows, but for those that a generator reads.
   */
  addGenerators(generators: Generator[], having: Expression | undefined): void {
    const added = generators.flatMap(columnsAdded);
    const isLate = having && referencesIn(having).some((id) => added.includes(id));
    if (!isLate) this.keep(having);
    for (const generator of generators) {
      const read = generator.rows ? referencesIn(generator.rows.array) : [];
      this.addWindows((id) => this.keys !== undefined || read.includes(id));
      if (added.some((id) => outerReferences(this.plan).has(id))) {
        const advice = 'Put the generator in a subquery or a LATERAL VIEW.';
        refuse(
          `A generator's rows are made after grouping, and cannot be aggregated here. ${advice}`,
          this.span,
        );
      }
      this.plan = generate(this.plan, generator, this.locate);
    }
    if (isLate) this.keep(having);
  }

  /** Adds one node for each distinct PARTITION BY and ORDER BY. */
  addWindows(isWanted: (id: ColumnId) => boolean = () => true): void {
    let waiting = this.deferred
      .ofKind('window')
      .filter(({ id }) => isWanted(id) && !this.windowsAdded.has(id));
    for (const { id } of waiting) this.windowsAdded.add(id);
    while (waiting.length > 0) {
      const { window } = waiting[0]!;
      const together = waiting.filter((other) => sameWindow(other.window, window));
      waiting = waiting.filter((other) => !together.includes(other));

      const appender = new ColumnAppender(this.plan);
      const idOf: IdOf = (expression) => appender.idOf(this.locate(expression));
      const partitionBy = window.partitionBy.map(idOf);
      const orderBy = window.orderBy.map(({ expression, ...direction }) => {
        return { column: idOf(expression), ...direction };
      });
      const calls = together.map((each) => windowCall(each.window.call, idOf));
      const input = appender.plan();
      const inputField = fieldsIn(input.fields);
      const results = together.map(({ id, type }, i) => {
        return { id, name: describeWindowCall(calls[i]!, inputField), type };
      });
      const fields = [...input.fields, ...results];
      this.plan = { kind: 'window', input, partitionBy, orderBy, calls, fields };
    }
  }
}

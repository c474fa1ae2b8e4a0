// Which columns Spark would call nullable. The engine has no use for it, but `printSchema` shows it.
import type { Value } from '../../../../columns/batch.ts';
import type { Call } from '../../../../expressions/entry.ts';
import { isForeign } from '../../../../expressions/foreign.ts';
import type { ColumnId, Expression } from '../../../../expressions/tree.ts';
import {
  isArray,
  isDecimal,
  isFloating,
  isMap,
  isStruct,
  isTimestamp,
  partsOf,
  sameType,
  type SqlType,
} from '../../../../model/sql-type.ts';
import type { AggregateCall, LogicalPlan } from '../../../../plan/logical/logical.ts';
import { inputsOf } from '../../../../plan/logical/traversal.ts';

/** `parts` follow `partsOf` the type. One that is not listed is nullable throughout. */
export interface Nullability {
  nullable: boolean;
  parts?: Nullability[];
}

const ANY: Nullability = { nullable: true };
const NEVER: Nullability = { nullable: false };

const NEVER_NULL =
  /^(isnull|isnotnull|<=>|equal_null|isnan|hash|xxhash64|typeof|current_.*|now|pi|e)$/;
const MAY_BE_NULL = new RegExp(
  `^(${`[/%] div pmod mod try_.* nullif.* get get_item element_at array_(min|max|join) round bround floor
  ceil sqrt cbrt exp.* ln log.* a?(sin|cos|tan)h? cot sec csc degrees radians sign rint factorial conv
  to_(date|time.*|binary|json|csv) from_(json|csv|unixtime) unix_timestamp trunc date_trunc next_day
  get_json_object json_.* parse_url regexp_substr sha2 unhex elt sentences format_number
  width_bucket`.replace(/\s+/g, '|')})$`,
);
/** The items of what they give are like those of their first argument. */
const KEEP_ITEMS = /^(sort_array|array_(sort|distinct|remove|except)|slice|reverse|(map_)?filter)$/;

function either(all: Nullability[]): Nullability {
  const parts = all[0]?.parts?.map((_, i) => either(all.map((one) => one.parts?.[i] ?? ANY)));
  return { nullable: all.some(({ nullable }) => nullable), parts };
}

const orNull = (known: Nullability, nullable = true) => ({
  ...known,
  nullable: nullable || known.nullable,
});

const neverNull = (type: SqlType): Nullability => ({
  nullable: false,
  parts: partsOf(type).map(neverNull),
});

const ofValues = (values: Value[], type: SqlType) =>
  either([neverNull(type), ...values.map((value) => ofValue(value, type))]);

function ofValue(value: Value, type: SqlType): Nullability {
  if (!Array.isArray(value)) return orNull(neverNull(type), value === null);
  const valuesOf = (i: number) =>
    isArray(type)
      ? value
      : isMap(type)
        ? value.map((entry) => (entry as Value[])[i]!)
        : [value[i]!];
  return { nullable: false, parts: partsOf(type).map((part, i) => ofValues(valuesOf(i), part)) };
}

function castMayBeNull(from: SqlType, to: SqlType): boolean {
  if (sameType(from, to) || to === 'text' || to === 'binary') return false;
  if (from === 'text' || isDecimal(to)) return true;
  if (from === 'date' || to === 'date') return !isTimestamp(from) && !isTimestamp(to);
  return (isFloating(from) || isDecimal(from)) && !isFloating(to) && to !== 'boolean';
}

function ofCall(call: Call, args: Nullability[]): Nullability {
  const { name } = call;
  const [first = NEVER] = args;
  const nullable = args.some((arg) => arg.nullable);
  const alternate = (start: number) => args.filter((_, i) => i % 2 === start);
  if (isForeign(call) || MAY_BE_NULL.test(name)) return ANY;
  if (NEVER_NULL.test(name)) return NEVER;
  if (KEEP_ITEMS.test(name)) return orNull(first, nullable);
  switch (name) {
    case 'coalesce':
    case 'greatest':
    case 'least':
      return { ...either(args), nullable: args.every((arg) => arg.nullable) };
    case 'array':
      return { nullable: false, parts: [either(args)] };
    case 'map':
      return { nullable: false, parts: [either(alternate(0)), either(alternate(1))] };
    case 'named_struct':
      return { nullable: false, parts: alternate(1) };
    case 'split':
    case 'sequence':
    case 'array_compact':
    case 'arrays_zip':
      return { nullable, parts: [NEVER] };
    case 'map_entries':
      return { nullable, parts: [{ nullable: false, parts: [NEVER, first.parts?.[1] ?? ANY] }] };
    case 'transform':
      return { ...first, parts: [args[1]!] };
    case 'concat_ws':
    case 'format_string':
      return first;
    case 'concat':
      return either(args);
    case '.': {
      const [owner, place] = call.args;
      const part = place?.kind === 'literal' && first.parts?.[place.value as number];
      return part && isStruct(owner!.type) ? orNull(part, first.nullable) : ANY;
    }
    default:
      return { nullable };
  }
}

function ofExpression(expression: Expression, of: (id: ColumnId) => Nullability): Nullability {
  const inner = (part: Expression) => ofExpression(part, of);
  switch (expression.kind) {
    case 'reference':
      return of(expression.id);
    case 'literal':
      return ofValue(expression.value, expression.type);
    case 'call':
      return ofCall(expression, expression.args.map(inner));
    case 'cast': {
      const { operand, type, safe } = expression;
      return orNull(inner(operand), safe || castMayBeNull(operand.type, type));
    }
    case 'case':
      return either(
        [...expression.branches.map(({ then }) => then), expression.otherwise].map(inner),
      );
    case 'lambda':
      return inner(expression.body);
    default:
      return ANY;
  }
}

function ofAggregate({ name, args }: AggregateCall<ColumnId>, of: (id: ColumnId) => Nullability) {
  if (name === 'count') return NEVER;
  if (!name.startsWith('collect_')) return ANY;
  return { nullable: false, parts: [{ ...of(args[0]!), nullable: false }] };
}

export class Nullabilities {
  /** By a table's name, or by the rows of a `values` node, which copies of it share. */
  readonly declared = new Map<unknown, Nullability[]>();
  private readonly known = new WeakMap<LogicalPlan, Nullability[]>();

  constructor(private readonly subqueries: LogicalPlan[]) {}

  /** For each of the plan's fields. */
  of(plan: LogicalPlan): Nullability[] {
    if (!this.known.has(plan)) this.known.set(plan, this.derive(plan));
    return this.known.get(plan)!;
  }

  private derive(plan: LogicalPlan): Nullability[] {
    const inputs = plan.kind === 'shared' ? [this.subqueries[plan.subquery]!] : inputsOf(plan);
    const byId = new Map(
      inputs.flatMap((input) =>
        this.of(input).map((one, i) => [input.fields[i]!.id, one] as const),
      ),
    );
    const of = (id: ColumnId) => byId.get(id) ?? ANY;
    const passed = plan.fields.map(({ id }) => of(id));
    const before = (own: Nullability[]) => [...passed.slice(0, passed.length - own.length), ...own];
    switch (plan.kind) {
      case 'scan':
        return this.declared.get(plan.table) ?? passed;
      case 'values':
        return (
          this.declared.get(plan.rows) ??
          plan.fields.map(({ type }, i) =>
            ofValues(
              plan.rows.map((row) => row[i]!),
              type,
            ),
          )
        );
      case 'range':
        return [NEVER];
      case 'shared':
        return plan.columns.map(of);
      case 'project':
        return plan.expressions.map((expression) => ofExpression(expression, of));
      case 'explode':
        return before([of(plan.column).parts?.[0] ?? ANY, ...(plan.numbered ? [NEVER] : [])]);
      case 'aggregate':
        return [...plan.keys.map(of), ...plan.calls.map((call) => ofAggregate(call, of))];
      case 'window':
        return before(
          plan.calls.map((one) =>
            one.kind === 'aggregate' ? ofAggregate(one.call, of) : { nullable: 'column' in one },
          ),
        );
      case 'join': {
        const padded = { left: 'right', right: 'left' }[plan.type as string];
        const sideOf = (i: number) => (i < plan.left.fields.length ? 'left' : 'right');
        return passed.map((one, i) => orNull(one, plan.type === 'full' || sideOf(i) === padded));
      }
      case 'union':
        return passed.map((_, i) => either(inputs.map((input) => this.of(input)[i]!)));
      case 'map-partitions':
        return plan.fields.map(({ id }) => byId.get(id) ?? NEVER);
      default:
        return passed;
    }
  }
}

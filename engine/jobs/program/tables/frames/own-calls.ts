// The calls that only a program's SQL has, and the way that they are taken out of a plan again.
import { randomInt } from 'node:crypto';
import { structCall, fieldCall } from '../../../../expressions/functions/structs.ts';
import type { Call } from '../../../../expressions/entry.ts';
import {
  foreignArguments,
  foreignCall,
  foreignName,
  isForeign,
} from '../../../../expressions/foreign.ts';
import { nullLiteral, resolveCall } from '../../../../expressions/index.ts';
import {
  literal,
  mapOperands,
  operandsOf,
  sameExpression,
  termsOf,
  visitExpression,
  type Expression,
} from '../../../../expressions/tree.ts';
import { literalText } from '../../../../expressions/type-rules.ts';
import type { Span } from '../../../../model/errors.ts';
import { isStruct, type SqlType } from '../../../../model/sql-type.ts';
import { newField, reference } from '../../../../plan/logical/columns.ts';
import type { LogicalPlan, PlanField } from '../../../../plan/logical/logical.ts';
import { choice, filter, keepFields } from '../../../../plan/logical/nodes.ts';
import { expressionsOf, mapExpressions, rewriteUp } from '../../../../plan/logical/traversal.ts';
import { fixedValue } from '../../../../sql/bind/coercion.ts';
import type { Place } from '../../../../sql/bind/context.ts';
import { bindExpression } from '../../../../sql/bind/expression.ts';
import { sameName } from '../../../../sql/bind/scope.ts';
import { withStarsExpanded } from '../../../../sql/bind/star.ts';
import { quoted } from '../../../../sql/near-miss.ts';
import { refuse } from '../../../../sql/refusal.ts';
import type { TermOf } from '../../../../sql/syntax.ts';
import { DRAWN_TYPES, isDrawn, type Draw } from './draws.ts';

const NOWHERE = { start: 0, end: 0 };

const CONSTANTS = new Map([
  ['current_catalog', 'spark_catalog'],
  ['current_database', 'default'],
  ['current_schema', 'default'],
]);

/** The struct with the field at `path` set to `value`, or without it. */
function withField(owner: Expression, path: string[], span: Span, value?: Expression): Expression {
  const [name, ...deeper] = path as [string, ...string[]];
  if (!isStruct(owner.type)) refuse(`Only a struct has a field such as ${quoted(name)}.`, span);
  const fields = owner.type.fields.map((field, i) => ({ ...field, value: fieldCall(owner, i) }));
  const at = fields.findIndex((field) => sameName(field.name, name));
  if (deeper.length > 0 && at < 0) refuse(`There is no field ${quoted(name)}.`, span);
  const changed = deeper.length > 0 ? withField(fields[at]!.value, deeper, span, value) : value;
  const added = changed ? [{ name, type: changed.type, value: changed }] : [];
  fields.splice(at < 0 ? fields.length : at, 1, ...added);
  if (fields.length === 0) refuse('A struct cannot lose all of its fields.', span);
  const struct = structCall(
    fields.map((field) => field.name),
    fields.map((field) => field.value),
  );
  return choice(resolveCall('isnull', [owner]), literal(null, struct.type), struct);
}

export class OwnCalls {
  /** The library's functions, by their names in lower case. */
  readonly functions = new Map<string, { key: string; shown: string; type: SqlType }>();
  /** Whether any call so far was one of chance. */
  hasDraws = false;
  private seeds = 0;

  /** Each call has its own, which is the same on every run. Only a uuid has to differ between runs. */
  private newSeed(name: Draw['name']): number {
    if (name === 'uuid') return randomInt(2 ** 47);
    return name.endsWith('_id') ? 0 : 2 ** 40 + this.seeds++ * 2 ** 20;
  }

  bind(call: TermOf<'call'>, place: Place): Expression | undefined {
    const name = call.name.text === 'random' ? 'rand' : call.name.text;
    const bound = (count = Infinity) =>
      withStarsExpanded(call, place)
        .args.slice(0, count)
        .map((arg) => bindExpression(arg, place));
    const own = this.functions.get(name);
    if ((own ?? isDrawn(name)) && place.variables?.length)
      refuse(`${own?.shown ?? name} cannot be used in a lambda.`, call.span);
    if (own) return foreignCall(own.key, bound(), own.type);
    if (isDrawn(name)) {
      this.hasDraws = true;
      const [given, mean] = bound();
      const seed = given ? (fixedValue(given, 'A seed', call.span) ?? 0) : this.newSeed(name);
      const rest = name === '__copies__' ? [mean!] : [];
      return foreignCall(name, [literal(seed, 'integer'), ...rest], DRAWN_TYPES[name]);
    }
    if (CONSTANTS.has(name) && call.args.length === 0) return literal(CONSTANTS.get(name)!, 'text');
    if (name === '__as__' || name === '__named__') return bound(1)[0] ?? nullLiteral();
    if (name !== '__with_field__' && name !== '__drop_field__') return undefined;
    const [owner, path, value] = bound();
    return withField(owner!, literalText(path)!.split('.'), call.span, value);
  }
}

const hasCall = (expression: Expression): boolean =>
  isForeign(expression) || operandsOf(expression).some(hasCall);

/** The foreign calls of one node that have no other inside them, each once. */
export function innermostCalls(
  node: LogicalPlan,
  isWanted: (call: Call) => boolean = () => true,
): Call[] {
  const calls: Call[] = [];
  for (const expression of expressionsOf(node)) {
    visitExpression(expression, (part) => {
      if (part.kind !== 'call' || !isForeign(part) || part.args.some(hasCall)) return;
      if (isWanted(part) && !calls.some((call) => sameExpression(call, part))) calls.push(part);
    });
  }
  return calls;
}

type Computing = Extract<LogicalPlan, { kind: 'project' | 'filter' }>;

/** The same rows, from a node whose calls can read its one input: that of the terms without any. */
export function overOneInput(node: LogicalPlan): Computing {
  if (node.kind === 'project') return node;
  const terms = expressionsOf(node).flatMap((expression) => termsOf('and', expression));
  const plain = terms.filter((term) => !hasCall(term));
  let below: LogicalPlan;
  if (node.kind === 'filter') below = filter(node.input, plain);
  else if (node.kind === 'join' && node.type === 'inner') {
    const type = node.leftKeys.length > 0 ? 'inner' : 'cross';
    below = filter({ ...node, type, condition: undefined }, plain);
  } else {
    const advice = 'Give its result a column first.';
    refuse(`Only an inner join can have a udf or rand in its condition. ${advice}`, NOWHERE);
  }
  return filter(below, terms.filter(hasCall)) as Computing;
}

/** The node over an `input` that ends in the `results` of its calls. */
export function readingResults(
  node: Computing,
  calls: Call[],
  input: LogicalPlan,
  results: PlanField[],
): LogicalPlan {
  const replace = (part: Expression): Expression => {
    const result =
      isForeign(part) && results[calls.findIndex((call) => sameExpression(call, part))];
    return result ? reference(result) : mapOperands(part, replace);
  };
  const changed = mapExpressions({ ...node, input }, replace);
  if (node.kind === 'project') return changed;
  return keepFields({ ...changed, fields: input.fields }, node.fields);
}

/** Draws become columns before the optimiser can copy or move them. */
export function withDrawsAsColumns(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (written) => {
    const calls = innermostCalls(written, (call) => isDrawn(foreignName(call)));
    if (calls.length === 0) return written;
    const node = overOneInput(written);
    const draws = calls.map((call): Draw => {
      const [seed, mean] = foreignArguments(call).map(
        (arg) => fixedValue(arg, 'A seed', NOWHERE) as number,
      );
      return { name: foreignName(call) as Draw['name'], seed: BigInt(seed!), mean };
    });
    const input = withDraws(node.input, draws);
    return readingResults(node, calls, input, input.fields.slice(node.input.fields.length));
  });
}

export function withDraws(input: LogicalPlan, draws: Draw[]): LogicalPlan {
  const drawn = draws.map(({ name }) =>
    newField({ name: name.replaceAll('__', ''), type: DRAWN_TYPES[name] }),
  );
  return {
    kind: 'map-partitions',
    input,
    call: { name: 'frames/draw', args: draws },
    phrase: `Compute ${drawn.map(({ name }) => name).join(', ')}`,
    appends: true,
    fields: [...input.fields, ...drawn],
  };
}

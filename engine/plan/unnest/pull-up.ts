// Lifts a subquery's use of its parameters through each kind of node, from its leaves to its top.
// Tests pass through filters, projections and inner joins. Whatever looks across rows needs keys
// instead, and then works for each value of them apart: an aggregate groups by them, a window and a
// limit partition by them.
import { resolveCall } from '../../expressions/index.ts';
import { literal, termsOf, type ColumnId, type Expression } from '../../expressions/tree.ts';
import { idsOf, newField, reference, referencesIn, substitute } from '../logical/columns.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import {
  equality,
  filter,
  joinOf,
  joinOn,
  numbered,
  project,
  union,
  withInput,
} from '../logical/nodes.ts';
import { inputsOf } from '../logical/traversal.ts';
import {
  conditionsOf,
  keysOver,
  overKeys,
  parametersIn,
  parametersOf,
  restrict,
  settle,
  unchanged,
  type Domain,
  type Pulled,
} from './pulled.ts';
import { groupedByKeys, withWholeAggregate } from './whole-aggregate.ts';

const keyColumns = ({ keys }: Pulled) => Array.from(keys.values(), ({ id }) => id);

function throughProject(node: PlanOf<'project'>, below: Pulled, domain: Domain): Pulled {
  const wanted = parametersIn(node.expressions, domain);
  const input = wanted.every((id) => below.keys.has(id)) ? below : settle(below, wanted, domain);
  const read = new Set(conditionsOf(input).flatMap(referencesIn));
  for (const id of idsOf(node.fields)) read.delete(id);
  const carried = input.plan.fields.filter(({ id }) => read.has(id));
  const expressions = node.expressions.map((expression) => overKeys(expression, input.keys));
  expressions.push(...carried.map(reference));
  const fields = [...node.fields, ...carried];
  return { ...input, plan: { ...node, input: input.plan, expressions, fields } };
}

function throughAggregate(node: PlanOf<'aggregate'>, input: Pulled, domain: Domain): Pulled {
  if (node.keys.length > 0) return groupedByKeys(node, input);
  const parameters = [...input.keys.keys()];
  const values = domain.valuesOf(parameters);
  const keys = keysOver(parameters, values.fields);
  const plan = withWholeAggregate(values, node, input, (term) => overKeys(term, keys));
  return { plan, keys, tests: [] };
}

/** Numbers the rows of each value of the keys, in the order of the sort below if there is one. */
function throughLimit(node: PlanOf<'limit'>, domain: Domain): Pulled {
  const { input, count, offset } = node;
  if (input.kind === 'project' && domain.isReadBy(input.input)) {
    const lowered = { ...node, input: input.input, fields: input.input.fields };
    return throughProject(input, throughLimit(lowered, domain), domain);
  }
  const [rows, orderBy] = input.kind === 'sort' ? [input.input, input.keys] : [input, []];
  const pulled = settle(pullUp(rows, domain), [], domain);
  const plan = numbered(pulled.plan, keyColumns(pulled), orderBy);
  const place = reference(plan.fields.at(-1)!);
  const bound = (operator: string, n: number) =>
    resolveCall(operator, [place, literal(n, place.type)]);
  const terms = [
    ...(count === null ? [] : [bound('<=', Math.min(count + offset, Number.MAX_SAFE_INTEGER))]),
    ...(offset > 0 ? [bound('>', offset)] : []),
  ];
  return { ...pulled, plan: filter(plan, terms) };
}

/** The rows with a column for each of `parameters`, in which a NULL stands for a NULL parameter. */
function keyedBy(pulled: Pulled, parameters: ColumnId[], domain: Domain) {
  const { plan, keys } = settle(pulled, parameters, domain);
  const strict = [...keys.values()].filter((key) => !key.matchesNull);
  const present = strict.map((key) => resolveCall('isnotnull', [reference(key)]));
  return { plan: filter(plan, present), columns: parameters.map((id) => reference(keys.get(id)!)) };
}

function throughUnion(node: PlanOf<'union'>, inputs: Pulled[], domain: Domain): Pulled {
  const parameters = [...new Set(inputs.flatMap((input) => parametersOf(input, domain)))];
  const parts = inputs.map((input, i) => {
    const { plan, columns } = keyedBy(input, parameters, domain);
    return project(plan, [...node.inputs[i]!.fields.map(reference), ...columns]);
  });
  const added = parts[0]!.fields.slice(node.fields.length).map(newField);
  const plan = union(parts, [...node.fields, ...added]);
  return { plan, keys: keysOver(parameters, added), tests: [] };
}

function throughFullJoin(sides: Pulled[], terms: Expression[], domain: Domain): Pulled {
  const own = sides.flatMap((side) => parametersOf(side, domain));
  const parameters = [...new Set([...own, ...parametersIn(terms, domain)])];
  const [left, right] = sides.map((side) => keyedBy(side, parameters, domain));
  const pairs = left!.columns.map((column, i) => [column, right!.columns[i]!] as const);
  const defined = new Map(parameters.map((id, i) => [id, left!.columns[i]!]));
  const joined = joinOn(left!.plan, right!.plan, 'full', [
    ...pairs.map(([a, b]) => equality(a, b, true)),
    ...terms.map((term) => substitute(term, defined)),
  ]);
  const either = pairs.map((pair) => resolveCall('coalesce', [...pair]));
  const plan = project(joined, [...joined.fields.map(reference), ...either]);
  return { plan, keys: keysOver(parameters, plan.fields.slice(joined.fields.length)), tests: [] };
}

function throughJoin(node: PlanOf<'join'>, sides: Pulled[], domain: Domain): Pulled {
  const { type, condition } = node;
  const [left, right] = sides as [Pulled, Pulled];
  const terms = condition ? termsOf('and', condition) : [];
  if (type === 'full') return throughFullJoin(sides, terms, domain);
  if (type === 'inner' || type === 'cross') {
    const plan = joinOf(left.plan, right.plan, { type: 'cross' });
    return restrict({ ...left, plan }, [...terms, ...conditionsOf(right)], domain);
  }
  // Which rows of the other side count depends on the kept side's value, so that goes into ON.
  const [whole, other] = type === 'right' ? [right, left] : [left, right];
  const on = [...conditionsOf(other), ...terms];
  const wanted = parametersIn(on, domain);
  const kept = wanted.every((id) => whole.keys.has(id)) ? whole : settle(whole, wanted, domain);
  const [first, second] = type === 'right' ? [other, kept] : [kept, other];
  const local = on.map((term) => overKeys(term, kept.keys));
  return { ...kept, plan: joinOn(first.plan, second.plan, type, local, node.fields.at(-1)) };
}

export function pullUp(node: LogicalPlan, domain: Domain): Pulled {
  if (!domain.isReadBy(node)) return unchanged(node);
  if (node.kind === 'limit') return throughLimit(node, domain);
  const inputs = inputsOf(node).map((input) => pullUp(input, domain));
  const input = inputs[0]!;
  switch (node.kind) {
    case 'filter':
      return restrict(input, termsOf('and', node.predicate), domain);
    case 'project':
      return throughProject(node, input, domain);
    case 'aggregate':
      return throughAggregate(node, settle(input, [], domain), domain);
    case 'window': {
      const keyed = settle(input, [], domain);
      const partitionBy = [...new Set([...keyColumns(keyed), ...node.partitionBy])];
      return { ...keyed, plan: withInput({ ...node, partitionBy }, keyed.plan) };
    }
    case 'union':
      return throughUnion(node, inputs, domain);
    case 'join':
      return throughJoin(node, inputs, domain);
    case 'explode':
    case 'sort':
    case 'broadcast':
      return { ...input, plan: withInput(node, input.plan) };
    default:
      throw new Error(`A ${node.kind} cannot read the query around it.`);
  }
}

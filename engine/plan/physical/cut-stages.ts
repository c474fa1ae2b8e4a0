// Cuts a logical plan into stages wherever rows have to move between tasks. Column ids end here:
// a step names its columns by their positions in its input, which follow the input's `fields`.
import { column, subqueriesIn } from '../../expressions/tree.ts';
import {
  fieldsIn,
  idsOf,
  lowerExpression,
  mapSortKeys,
  mapWindow,
  positionsIn,
} from '../logical/columns.ts';
import type { LogicalPlan, PlanOf, Query } from '../logical/logical.ts';
import { describeExpression } from '../logical/print.ts';
import { expressionsOf, nodesOf } from '../logical/traversal.ts';
import { reorderJoins } from '../optimizer/index.ts';
import { hasSeveralSets, separateDistincts } from '../optimizer/separate-distincts.ts';
import { splitDistinct } from '../optimizer/split-distinct.ts';
import { Estimator } from '../statistics/estimate.ts';
import { cutAggregate, cutFirstDistinct } from './cut-aggregate.ts';
import { cutJoin } from './cut-join.ts';
import {
  addProjection,
  addStep,
  carrySpread,
  groupsTogether,
  startFragment,
  type Fragment,
} from './fragment.ts';
import { addKeyFilters } from './key-filters.ts';
import { offerFilter, offerLimit } from './scan-hints.ts';
import { StageCutter, type CutOptions } from './stage-cutter.ts';
import { listColumns, sortPhrase } from './stage-phrases.ts';

/** Up to here, each task keeps its own first rows and one task picks among them. */
const MOST_TOP_ROWS = 100_000;

function cutProject(plan: PlanOf<'project'>, cutter: StageCutter): Fragment[] {
  const at = positionsIn(plan.input.fields);
  const expressions = plan.expressions.map((expression) => lowerExpression(expression, at));
  return cut(plan.input, cutter).map((input) => addProjection(input, expressions, plan.fields));
}

/** A runtime filter that passes less than this share goes before the scan's own condition. */
const EARLY_FILTER_SHARE = 0.15;

function cutFilter(
  { input, predicate: written, fields }: PlanOf<'filter'>,
  cutter: StageCutter,
): Fragment[] {
  const predicate = lowerExpression(written, positionsIn(fields));
  const phrase = `Filter ${describeExpression(written, fieldsIn(input.fields))}`;
  const ids = idsOf(input.kind === 'scan' ? fields : []);
  const late = cutter.takeKeyFilters(
    ({ id, share }) => ids.includes(id) && share > EARLY_FILTER_SHARE,
  );
  return cut(input, cutter).map((rows) =>
    addKeyFilters(
      addStep(offerFilter(rows, predicate), { kind: 'filter', predicate }, phrase),
      ids,
      late,
    ),
  );
}

function withKeyFilters(
  fragment: Fragment,
  { fields }: LogicalPlan,
  cutter: StageCutter,
): Fragment {
  const ids = idsOf(fields);
  return addKeyFilters(
    fragment,
    ids,
    cutter.takeKeyFilters(({ id }) => ids.includes(id)),
  );
}

function cutShared(plan: PlanOf<'shared'>, cutter: StageCutter): Fragment {
  const { subquery, name, fields } = plan;
  const read = cutter.subqueries[subquery]!;
  if (!cutter.kept.has(subquery)) cutter.kept.set(subquery, cutter.keep(cut(read, cutter)));
  const at = positionsIn(read.fields);
  const columns = plan.columns.map((id, i) => column(at(id), fields[i]!.type));
  const kept = { ...cutter.kept.get(subquery)!, operators: [`Read the cached ${name}`] };
  return addProjection(kept, columns, fields);
}

function cutWindow(plan: PlanOf<'window'>, cutter: StageCutter): Fragment[] {
  const { fields } = plan;
  const spec = mapWindow(plan, positionsIn(plan.input.fields));
  const { partitionBy, calls, topRanks } = spec;
  let inputs = cut(plan.input, cutter);
  if (!groupsTogether(inputs, partitionBy)) {
    if (topRanks !== undefined && cutter.options.combine) {
      const step = { kind: 'window-limit', ...spec, topRanks } as const;
      inputs = inputs.map((input) =>
        addStep(input, step, `Keep the top ${topRanks} of each group`),
      );
    }
    inputs = [cutter.shuffle(inputs, partitionBy, cutter.bucketsFor(plan.input))];
  }
  const names = calls.map((call) =>
    call.kind === 'aggregate' ? call.call.name : call.kind === 'pick' ? 'nth_value' : call.kind,
  );
  const per = partitionBy.length > 0 ? ` per ${listColumns(partitionBy, fields)}` : '';
  const phrase = `Window ${names.join(', ')}${per}`;
  return [addStep(inputs[0]!, { kind: 'window', ...spec }, phrase, { fields })];
}

function cutSort(plan: PlanOf<'sort'>, cutter: StageCutter, limit?: number): Fragment[] {
  const { fields } = plan;
  const keys = mapSortKeys(plan.keys, positionsIn(fields));
  const phrase = `${limit === undefined ? 'Sort' : `Top ${limit}`} by ${sortPhrase(keys, fields)}`;
  const sort = (input: Fragment) => addStep(input, { kind: 'sort', keys, limit }, phrase);
  const inputs = cut(plan.input, cutter);
  if (plan.local) return inputs.map(sort);
  if (cutter.options.sequential || groupsTogether(inputs, [])) return [sort(cutter.gather(inputs))];
  if (limit !== undefined) {
    const step = { kind: 'sort', keys, limit, sharesThreshold: true } as const;
    return [sort(cutter.gather(inputs.map((input) => addStep(input, step, phrase))))];
  }
  const from = cutter.close(inputs.map(sort), { kind: 'sorted', keys });
  return [startFragment({ kind: 'exchange', from }, fields, 'any', 'Merge sorted runs')];
}

/** Gives at least the first rows that are `needed`. */
function cutFirst(plan: LogicalPlan, needed: number, cutter: StageCutter): Fragment[] {
  if (needed > MOST_TOP_ROWS) return cut(plan, cutter);
  if (plan.kind === 'sort' && !plan.local) return cutSort(plan, cutter, needed);
  if (plan.kind === 'aggregate' && plan.calls.length === 0 && plan.keys.length > 0 && needed > 0)
    return cutFirstDistinct(plan, needed, cutter, cut(plan.input, cutter));
  return cut(plan, cutter);
}

function cutLimit({ input, count, offset }: PlanOf<'limit'>, cutter: StageCutter): Fragment[] {
  const needed = count === null ? Infinity : count + offset;
  let inputs = cutFirst(input, needed, cutter).map((fragment) => offerLimit(fragment, needed));
  if (count !== null && !groupsTogether(inputs, [])) {
    const step = { kind: 'limit', count: needed, offset: 0 } as const;
    inputs = inputs.map((fragment) => ({
      ...addStep(fragment, step, `Keep the first ${needed}`),
      limit: needed,
    }));
  }
  const phrase = count === null ? `Skip ${offset}` : `Limit to ${count}`;
  return [addStep(cutter.gather(inputs), { kind: 'limit', count, offset }, phrase)];
}

function cutPersist(
  { input, key, name, fields }: PlanOf<'persist'>,
  cutter: StageCutter,
): Fragment {
  let kept = cutter.options.persisted.get(key) ?? cutter.persisted.get(key);
  if (!kept)
    cutter.persisted.set(key, (kept = cutter.keep(cut(input, cutter), `Cache the ${name}`)));
  return { ...kept, fields, operators: [`Read the cached ${name}`] };
}

/** How many levels there are shows only as they run, one by one. To explain a job, two stand for all. */
function cutFirstLevels({ anchor, step, key, fields }: PlanOf<'recursive'>, cutter: StageCutter) {
  const first = cutter.close(cut(anchor, cutter), { kind: 'gather' });
  cutter.levels.set(key, first);
  const from = [...first, ...cutter.close(cut(step, cutter), { kind: 'gather' })];
  return [startFragment({ kind: 'exchange', from }, fields, 'single')];
}

const rangeTasks = (count: number) => Math.max(1, Math.min(64, Math.ceil(count / 2 ** 21)));

function cutNode(plan: LogicalPlan, cutter: StageCutter): Fragment[] {
  const { fields } = plan;
  switch (plan.kind) {
    case 'scan': {
      const { table, columns } = plan;
      const what = listColumns([...fields.keys()], fields) || 'rows';
      const spread = cutter.options.sequential ? 'single' : 'any';
      const phrase = `Read ${what} from ${table}`;
      const rows = startFragment(
        { kind: 'scan', table, columns, filters: [] },
        fields,
        spread,
        phrase,
      );
      return [withKeyFilters(rows, plan, cutter)];
    }
    case 'values': {
      const tasks = cutter.options.sequential ? 1 : (plan.partitions ?? 1);
      const source = { kind: 'values', fields, rows: plan.rows, tasks } as const;
      return [startFragment(source, fields, tasks > 1 ? 'any' : 'single')];
    }
    case 'range': {
      const { start, step, count } = plan;
      const tasks = cutter.options.sequential ? 1 : (plan.partitions ?? rangeTasks(count));
      const source = { kind: 'range', start, step, count, tasks } as const;
      return [
        startFragment(source, fields, tasks > 1 ? 'any' : 'single', `Count out ${count} numbers`),
      ];
    }
    case 'level': {
      const from = plan.kept?.stages ?? cutter.levels.get(plan.key)!;
      return [startFragment({ kind: 'exchange', from }, fields, 'single', `Read ${plan.name}`)];
    }
    case 'recursive':
      return cutFirstLevels(plan, cutter);
    case 'broadcast':
      return cut(plan.input, cutter).map((input) => ({ ...input, fields }));
    case 'shared':
      return [withKeyFilters(cutShared(plan, cutter), plan, cutter)];
    case 'filter':
      return cutFilter(plan, cutter);
    case 'explode': {
      const { kind, numbered } = plan;
      const step = { kind, column: positionsIn(fields)(plan.column), numbered };
      const phrase = `Explode ${listColumns([step.column], fields)}`;
      return cut(plan.input, cutter).map((input) => addStep(input, step, phrase, { fields }));
    }
    case 'project':
      return cutProject(plan, cutter);
    case 'aggregate':
      return cutAggregate(splitDistinct(plan), cutter, (input) => cut(input, cutter));
    case 'window':
      return cutWindow(plan, cutter);
    case 'join':
      return cutJoin(plan, cutter, (side) => cut(side, cutter));
    case 'union':
      return plan.inputs
        .flatMap((input) => cut(input, cutter))
        .map((part) => ({ ...part, fields }));
    case 'sort':
      return cutSort(plan, cutter);
    case 'limit':
      return cutLimit(plan, cutter);
    case 'repartition': {
      const keys = plan.keys.map(positionsIn(fields));
      return [cutter.shuffle(cut(plan.input, cutter), keys, cutter.bucketsFor(plan.input))];
    }
    case 'map-partitions': {
      const step = { kind: plan.kind, call: plan.call, verb: plan.verb };
      const inputs = cut(plan.input, cutter);
      // What it appends follows from the partition's number, which each side of a union counts from 0.
      return (plan.appends && inputs.length > 1 ? [cutter.keep(inputs)] : inputs).map((input) =>
        addStep(input, step, plan.phrase, { fields, spread: carrySpread(input.spread, []) }),
      );
    }
    case 'persist':
      return [cutPersist(plan, cutter)];
  }
}

/** Cuts a node, after the subqueries that its expressions are the first to use. */
function cut(plan: LogicalPlan, cutter: StageCutter): Fragment[] {
  const used = expressionsOf(plan).flatMap(subqueriesIn);
  for (const index of used) {
    if (cutter.gathered.has(index)) continue;
    const subquery = cutter.subqueries[index]!;
    const from = cutter.broadcast(cut(subquery, cutter));
    cutter.gathered.set(index, { from, field: subquery.fields[0]! });
  }
  return cutNode(plan, cutter).map((fragment, _, { length }) => {
    const estimatedRows =
      cutter.estimates.samples && length === 1 ? Math.ceil(cutter.estimates.rows(plan)) : undefined;
    return { ...fragment, estimatedRows, subqueries: [...fragment.subqueries, ...used] };
  });
}

/** Whether some choice in cutting it depends on what the tables hold. */
export function needsSamples({ root, subqueries }: Query): boolean {
  const hasJoins = (plan: LogicalPlan) => nodesOf(plan).some(({ kind }) => kind === 'join');
  return [root, ...subqueries].some(hasJoins) || nodesOf(root).some(hasSeveralSets);
}

/** The stages below the root, and the root's own fragments, which the caller closes. */
export function cutStages(written: Query, options: CutOptions) {
  const samples = needsSamples(written);
  const first = new Estimator(options.tables, written.subqueries, samples);
  const query = separateDistincts(samples ? reorderJoins(written, first) : written, first);
  const estimates = new Estimator(options.tables, query.subqueries, samples, first);
  const cutter = new StageCutter(query.subqueries, options, estimates);
  return { cutter, root: cut(query.root, cutter) };
}

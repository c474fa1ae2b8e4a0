import type { Expression } from '../../expressions/tree.ts';
import type { SqlField } from '../../model/sql-type.ts';
import type { Stage, StageSource } from './stage.ts';
import { listColumns } from './stage-phrases.ts';
import type { Step } from './steps.ts';

/** How rows are spread over tasks: all in one, by the hash of some columns, or anyhow. */
export type Spread = 'single' | 'any' | number[];

/** A stage that is still taking steps. */
export interface Fragment extends Pick<
  Stage,
  'source' | 'steps' | 'sides' | 'operators' | 'limit' | 'estimatedRows'
> {
  fields: SqlField[];
  spread: Spread;
  /** The subqueries that its steps' expressions use. */
  subqueries: number[];
}

export function startFragment(
  source: StageSource,
  fields: SqlField[],
  spread: Spread,
  phrase?: string,
): Fragment {
  const operators = phrase ? [phrase] : [];
  return { source, fields, spread, steps: [], sides: [], subqueries: [], operators };
}

type WithoutInput<S> = S extends unknown ? Omit<S, 'input'> & Partial<Pick<Step, 'input'>> : never;

/** A step whose input types, if unstated, are those of the fragment that it is added to. */
export type NextStep = WithoutInput<Step>;

export function addStep(
  fragment: Fragment,
  step: NextStep,
  phrase: string | undefined,
  change: Partial<Pick<Fragment, 'fields' | 'spread' | 'sides'>> = {},
): Fragment {
  const input = fragment.fields.map((field) => field.type);
  return {
    ...fragment,
    ...change,
    estimatedRows: undefined,
    steps: [...fragment.steps, { input, ...step }],
    operators: phrase ? [...fragment.operators, phrase] : fragment.operators,
  };
}

/** For plain data. */
function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return Object.is(a, b);
  const [ours, theirs] = [a, b] as Record<string, unknown>[];
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => key in b && isSame(ours![key], theirs![key]))
  );
}

/** What a function makes of a partition may differ from call to call. */
export function givesSameRows(a: Fragment, b: Fragment): boolean {
  return (
    isSame(a.source, b.source) &&
    a.steps.every(({ kind }) => kind !== 'map-partitions') &&
    isSame([a.sides, a.limit, a.steps], [b.sides, b.limit, b.steps])
  );
}

/** Whether rows with equal values in `keys` are already in one task. */
export function groupsTogether(fragments: Fragment[], keys: number[]): boolean {
  if (fragments.length !== 1) return false;
  const { spread } = fragments[0]!;
  return spread === 'single' || (spread !== 'any' && spread.every((key) => keys.includes(key)));
}

/** The spread after a step whose output column `i` is its input column `origins[i]`. */
export function carrySpread(spread: Spread, origins: (number | undefined)[]): Spread {
  if (typeof spread === 'string') return spread;
  const moved = spread.map((column) => origins.indexOf(column));
  return moved.includes(-1) ? 'any' : moved;
}

export function addProjection(
  input: Fragment,
  expressions: Expression[],
  fields: SqlField[],
): Fragment {
  const origins = expressions.map((e) => (e.kind === 'column' ? e.index : undefined));
  if (origins.length === input.fields.length && origins.every((origin, i) => origin === i))
    return { ...input, fields };
  const computed = origins.flatMap((origin, i) => (origin === undefined ? [i] : []));
  const phrase = computed.length > 0 ? `Compute ${listColumns(computed, fields)}` : undefined;
  const spread = carrySpread(input.spread, origins);
  return addStep(input, { kind: 'project', expressions }, phrase, { fields, spread });
}

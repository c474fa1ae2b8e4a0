// Chooses how a join runs. The side with fewer rows goes first. If it is small, every task builds a
// table of it, and its keys filter the other side's scans; otherwise both sides are shuffled.
import { storageOf } from '../../columns/storage.ts';
import { lowerExpression, positionsIn } from '../logical/columns.ts';
import type { JoinSpec, LogicalPlan, PlanOf } from '../logical/logical.ts';
import { givesPairs, isBroadcast } from '../logical/nodes.ts';
import { addStep, startFragment, type Fragment } from './fragment.ts';
import { filterTargets } from './key-filters.ts';
import type { StageCutter } from './stage-cutter.ts';
import { listColumns } from './stage-phrases.ts';
import type { Exchange, Stage } from './stage.ts';

type Side = 'left' | 'right';

/** Every worker builds its own table of a broadcast side. That always beats a shuffle below this. */
const SMALL_BYTES = 16 * 2 ** 20;
/** And up to this, if the other side has so many times its rows. */
const MOST_BROADCAST = { bytes: 64 * 2 ** 20, ratio: 3 };
/** A filter is not made if it would pass more than this share of the keys. */
const MOST_FILTER_SHARE = 0.7;

/** A side whose unmatched rows come out cannot be broadcast: no task sees all of its matches. */
const BROADCASTABLE: Record<JoinSpec['type'], Side[]> = {
  inner: ['right', 'left'],
  cross: ['right', 'left'],
  left: ['right'],
  semi: ['right'],
  anti: ['right'],
  mark: ['right'],
  right: ['left'],
  full: [],
};

const other = (side: Side): Side => (side === 'left' ? 'right' : 'left');

class JoinCut {
  private readonly keys: Record<Side, number[]>;

  constructor(
    private readonly plan: PlanOf<'join'>,
    private readonly cutter: StageCutter,
    private readonly cut: (plan: LogicalPlan) => Fragment[],
  ) {
    this.keys = {
      left: plan.leftKeys.map(positionsIn(plan.left.fields)),
      right: plan.rightKeys.map(positionsIn(plan.right.fields)),
    };
  }

  fragments(): Fragment[] {
    const { plan, cutter } = this;
    const allowed = BROADCASTABLE[plan.type];
    const asked = this.smallest(allowed.filter((side) => isBroadcast(plan[side])));
    const first =
      asked ??
      this.smallest(
        plan.leftKeys.length > 0 || allowed.length === 0 ? ['right', 'left'] : allowed,
      )!;
    const [second, isSmall] = [other(first), this.isSmall(first)];
    if (allowed.includes(first) && (asked || isSmall || plan.leftKeys.length === 0)) {
      const from = cutter.broadcast(this.cut(plan[first]));
      this.offerKeys(first, from, this.filtersOf(first, true));
      return this.broadcast(first, from, this.cut(plan[second]));
    }

    // The smaller side is one whose every row counts. Its keys may still cut the larger down to size.
    const filters = isSmall && allowed.includes(second) ? this.filtersOf(first, false) : [];
    let firstRows = this.cut(plan[first]);
    if (filters.length > 0) {
      const from = cutter.close(firstRows, { kind: 'keep' });
      this.offerKeys(first, from, filters);
      firstRows = [startFragment({ kind: 'exchange', from }, plan[first].fields, 'any')];
    }
    const secondRows = this.cut(plan[second]);
    const left =
      cutter.estimates.bytes(plan[second]) * Math.min(1, ...filters.map(({ share }) => share));
    if (allowed.includes(second) && left <= SMALL_BYTES)
      return this.broadcast(second, cutter.broadcast(secondRows), firstRows);
    return this.shuffled({ [first]: firstRows, [second]: secondRows } as Record<Side, Fragment[]>);
  }

  private smallest(sides: Side[]): Side | undefined {
    const { estimates } = this.cutter;
    return sides.toSorted((a, b) => estimates.rows(this.plan[a]) - estimates.rows(this.plan[b]))[0];
  }

  private isSmall(side: Side): boolean {
    const { estimates, options } = this.cutter;
    const bytes = estimates.bytes(this.plan[side]);
    const isOutnumbered =
      estimates.rows(this.plan[side]) * MOST_BROADCAST.ratio <=
      estimates.rows(this.plan[other(side)]);
    return (
      bytes <= SMALL_BYTES ||
      (isOutnumbered && bytes <= Math.min(MOST_BROADCAST.bytes, options.broadcastBytes ?? Infinity))
    );
  }

  /** The filters that a side's keys are worth making. A join on one key filters its own probe as well as they would. */
  private filtersOf(side: Side, isProbed: boolean) {
    const { plan } = this;
    const { estimates } = this.cutter;
    const [own, probed] = [plan[side], plan[other(side)]];
    const losesRows =
      plan.type !== 'full' &&
      (side === 'left' ? plan.type !== 'right' : ['inner', 'semi', 'right'].includes(plan.type));
    return this.keys[side].flatMap((key, i) => {
      const [field, { id }] = [own.fields[key]!, probed.fields[this.keys[other(side)][i]!]!];
      if (!losesRows || plan.matchesNull?.[i] || !['int', 'long'].includes(storageOf(field.type)))
        return [];
      const keys = estimates.column(own, field.id);
      const share = keys.distinct / Math.max(keys.domain, estimates.column(probed, id).domain);
      const targets =
        share > MOST_FILTER_SHARE
          ? []
          : filterTargets(probed, { id, isSteady: false, isDirect: true });
      const isCovered = isProbed && plan.leftKeys.length === 1;
      return targets
        .filter(({ isDirect }) => !(isDirect && isCovered))
        .map((target) => ({ ...target, key, share }));
    });
  }

  private offerKeys(side: Side, from: Exchange, filters: ReturnType<JoinCut['filtersOf']>): void {
    const { fields } = this.plan[side];
    this.cutter.keyFilters.push(
      ...filters.map((filter) => ({ ...filter, from, name: fields[filter.key]!.name })),
    );
  }

  private broadcast(build: Side, from: Exchange, probing: Fragment[]): Fragment[] {
    return probing.map((input) => this.probe(input, build, { from, via: 'broadcast' }));
  }

  private shuffled(inputs: Record<Side, Fragment[]>): Fragment[] {
    const { plan, cutter, keys } = this;
    const build = givesPairs(plan.type) ? this.smallest(['right', 'left'])! : 'right';
    const buckets = Math.max(cutter.bucketsFor(plan.left), cutter.bucketsFor(plan.right));
    const inOneTask = keys.left.length === 0 || cutter.options.sequential;
    const from = cutter.close(
      inputs[build],
      inOneTask ? { kind: 'gather' } : { kind: 'hash', keys: keys[build], buckets },
    );
    const probed = cutter.shuffle(inputs[other(build)], keys[other(build)], buckets);
    const joined = this.probe(probed, build, { from, via: 'shuffle' });
    if (joined.spread === 'single' || plan.type === 'full') return [joined];
    // The rows stay where the keys of a side that is never padded have put them.
    const spread =
      plan.type === 'right' ? keys.right.map((key) => plan.left.fields.length + key) : keys.left;
    return [{ ...joined, spread }];
  }

  private probe(fragment: Fragment, build: Side, side: Stage['sides'][number]): Fragment {
    const { plan, keys } = this;
    const { type, left, right, matchesNull } = plan;
    const condition =
      plan.condition &&
      lowerExpression(plan.condition, positionsIn([...left.fields, ...right.fields]));
    const buildInput = plan[build].fields.map((field) => field.type);
    const on = keys.left.length > 0 ? ` on ${listColumns(keys.left, left.fields)}` : '';
    const spec = { type, leftKeys: keys.left, rightKeys: keys.right, matchesNull, condition };
    return addStep(
      fragment,
      { kind: 'join', build, side: fragment.sides.length, buildInput, ...spec },
      `${side.via === 'broadcast' ? 'Broadcast' : 'Shuffled'} ${type} join${on}`,
      {
        fields: plan.fields,
        sides: [...fragment.sides, side],
        spread: fragment.spread === 'single' ? 'single' : 'any',
      },
    );
  }
}

export function cutJoin(
  plan: PlanOf<'join'>,
  cutter: StageCutter,
  cut: (plan: LogicalPlan) => Fragment[],
): Fragment[] {
  return new JoinCut(plan, cutter, cut).fragments();
}

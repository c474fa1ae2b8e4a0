import { lowerExpression, positionsIn } from '../logical/columns.ts';
import type { JoinSpec, PlanOf } from '../logical/logical.ts';
import { givesPairs, isBroadcast } from '../logical/nodes.ts';
import { addStep, type Fragment } from './fragment.ts';
import type { StageCutter } from './stage-cutter.ts';
import { listColumns } from './stage-phrases.ts';
import type { Stage } from './stage.ts';

type Side = 'left' | 'right';

/** Every worker builds its own table of a broadcast side, so past this a shuffle is cheaper. */
const MOST_BROADCAST_BYTES = 16 * 2 ** 20;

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

export function cutJoin(
  plan: PlanOf<'join'>,
  inputs: Record<Side, Fragment[]>,
  cutter: StageCutter,
): Fragment[] {
  const { type, left, right } = plan;
  const leftKeys = plan.leftKeys.map(positionsIn(left.fields));
  const rightKeys = plan.rightKeys.map(positionsIn(right.fields));
  const condition =
    plan.condition &&
    lowerExpression(plan.condition, positionsIn([...left.fields, ...right.fields]));
  const keys = { left: leftKeys, right: rightKeys };
  const bytes = { left: cutter.estimate(plan.left), right: cutter.estimate(plan.right) };
  const smallest = (sides: Side[]) => sides.toSorted((a, b) => bytes[a] - bytes[b])[0];
  const other = (side: Side): Side => (side === 'left' ? 'right' : 'left');

  function probe(fragment: Fragment, build: Side, side: Stage['sides'][number]): Fragment {
    const buildInput = plan[build].fields.map((field) => field.type);
    const on = leftKeys.length > 0 ? ` on ${listColumns(leftKeys, plan.left.fields)}` : '';
    const spec = { type, leftKeys, rightKeys, matchesNull: plan.matchesNull, condition };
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

  const asked = smallest(BROADCASTABLE[type].filter((side) => isBroadcast(plan[side])));
  const small = asked ?? smallest(BROADCASTABLE[type]);
  if (small && (asked || leftKeys.length === 0 || bytes[small] <= MOST_BROADCAST_BYTES)) {
    const from = cutter.close(inputs[small], { kind: 'gather' });
    return inputs[other(small)].map((input) => probe(input, small, { from, via: 'broadcast' }));
  }

  const build = givesPairs(type) ? smallest(['right', 'left'])! : 'right';
  const buckets = Math.max(cutter.bucketsFor(plan.left), cutter.bucketsFor(plan.right));
  const inOneTask = leftKeys.length === 0 || cutter.options.sequential;
  const from = cutter.close(
    inputs[build],
    inOneTask ? { kind: 'gather' } : { kind: 'hash', keys: keys[build], buckets },
  );
  const probed = cutter.shuffle(inputs[other(build)], keys[other(build)], buckets);
  return [probe(probed, build, { from, via: 'shuffle' })];
}

import { resolveCall } from '../../expressions/index.ts';
import { literal, type Expression } from '../../expressions/tree.ts';
import type { Span } from '../../model/errors.ts';
import { typeWord } from '../../model/sql-type.ts';
import { pointingAt, refuse, refuseFeature } from '../refusal.ts';
import type { Term } from '../syntax.ts';
import type { Place } from './context.ts';
import { bindExpression } from './expression.ts';

/** The units that leave a date a date: the function that adds them, and how many of its own. */
const DATE_STEPS: Record<string, [name: string, size: number]> = {
  year: ['add_months', 12],
  month: ['add_months', 1],
  week: ['date_add', 7],
  day: ['date_add', 1],
};

export function refuseLoneInterval(span: Span): never {
  refuseFeature('An INTERVAL as a value', span, 'Add it to a date or a timestamp, or subtract it.');
}

/** There is no interval type, so `day + INTERVAL 1 MONTH` becomes a call. Undefined for the rest. */
export function bindIntervalSum(
  operator: string,
  terms: Term[],
  place: Place,
): Expression | undefined {
  const reversed = operator === '+' && terms[0]!.kind === 'interval';
  const [term, interval] = reversed ? terms.toReversed() : terms;
  if ((operator !== '+' && operator !== '-') || interval?.kind !== 'interval') return undefined;

  const time = bindExpression(term!, place);
  if (time.type !== 'date' && time.type !== 'timestamp') {
    refuse(`INTERVAL needs a date or a timestamp, but this is ${typeWord(time.type)}.`, term!.span);
  }
  const count = bindExpression(interval.count, place);
  const times = (size: number) =>
    resolveCall('*', [count, literal(operator === '-' ? -size : size, 'integer')]);
  const step = time.type === 'date' ? DATE_STEPS[interval.unit] : undefined;
  return pointingAt(interval.span, () =>
    step
      ? resolveCall(step[0], [time, times(step[1])])
      : resolveCall('timestampadd', [literal(interval.unit, 'text'), times(1), time]),
  );
}

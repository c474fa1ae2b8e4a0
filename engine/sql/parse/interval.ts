import { UNIT_SIZES } from '../../columns/intervals.ts';
import {
  intervalValue,
  rangeOf,
  readCounts,
  readParts,
  totalOf,
  unitNamed,
} from '../../expressions/casts/interval-text.ts';
import type { Span } from '../../model/errors.ts';
import { intervalOf, type IntervalType } from '../../model/sql-type.ts';
import { isUnitRange } from '../../model/type-text.ts';
import { refuse } from '../refusal.ts';
import type { Term } from '../syntax.ts';
import { parsePrimary } from './primary.ts';
import type { TokenStream } from './token-stream.ts';

const signLength = (tokens: TokenStream, ahead: number) =>
  +['-', '+'].includes(tokens.peek(ahead).key);

/** Whether a count and its unit follow. */
function atPart(tokens: TokenStream, ahead = 0): boolean {
  const count = ahead + signLength(tokens, ahead);
  return (
    ['string', 'number', 'parameter'].includes(tokens.peek(count).kind) &&
    unitNamed(tokens.peek(count + 1).key) !== undefined
  );
}

/** A column may be called `interval`. */
export function atInterval(tokens: TokenStream): boolean {
  return (
    tokens.at('INTERVAL') &&
    (atPart(tokens, 1) || ['string', 'number'].includes(tokens.peek(1).kind))
  );
}

function intervalLiteral(amount: bigint | undefined, type: IntervalType, span: Span): Term {
  if (amount === undefined)
    refuse(
      "This is not an interval. Write it like INTERVAL 3 DAYS, INTERVAL '1 hour 30 minutes' or INTERVAL '1-6' YEAR TO MONTH.",
      span,
    );
  const value = intervalValue(amount, type) ?? refuse('This interval is too long.', span);
  return { kind: 'literal', type, value, span };
}

/** `:n DAYS`, which is so many of the unit that the type counts in. */
function parseParameter(tokens: TokenStream, first: Span): Term {
  const count = parsePrimary(tokens);
  const { unit, amount } = unitNamed(tokens.next().key)!;
  const span = tokens.spanFrom(first);
  const times = (factor: Term): Term => ({
    kind: 'operator',
    name: '*',
    args: [factor, count],
    span,
  });
  const type = intervalOf(unit);
  if (amount < UNIT_SIZES[unit]) return times(intervalLiteral(amount, type, span));
  const operand = times({
    kind: 'literal',
    type: 'integer',
    value: Number(amount / UNIT_SIZES[unit]),
    span,
  });
  return { kind: 'cast', operand, type, safe: false, span };
}

/** `-'1 02:03' DAY TO MINUTE`. */
function parseRange(tokens: TokenStream, first: Span): Term {
  const sign = signLength(tokens, 0) && tokens.next().key === '-' ? -1n : 1n;
  const [counts, from, , to] = [tokens.next(), tokens.next(), tokens.next(), tokens.next()];
  const span = tokens.spanFrom(first);
  const [start, end] = [from, to].map(({ key }) => unitNamed(key)?.unit);
  if (!start || !end || start === end || !isUnitRange(start, end))
    refuse(`No interval runs from ${from.text} to ${to.text}.`, span);
  const amount = readCounts(counts.text, intervalOf(start, end));
  return intervalLiteral(amount && amount * sign, intervalOf(start, end), span);
}

/** `-'3' DAYS` as `-3 DAYS`. */
function parsePart(tokens: TokenStream): string {
  const isNegated = signLength(tokens, 0) > 0 && tokens.next().key === '-';
  const count = tokens.next().text.trim();
  const sign = isNegated === count.startsWith('-') ? '' : '-';
  return `${sign}${count.replace(/^[+-]/, '')} ${tokens.next().text}`;
}

export function parseInterval(tokens: TokenStream): Term {
  const first = tokens.next();
  if (tokens.peek().kind === 'parameter') return parseParameter(tokens, first);
  if (atPart(tokens) && tokens.peek(signLength(tokens, 0) + 2).key === 'TO')
    return parseRange(tokens, first);
  const written = [atPart(tokens) ? parsePart(tokens) : tokens.next().text];
  while (atPart(tokens)) written.push(parsePart(tokens));
  const span = tokens.spanFrom(first);
  const parts = readParts(written.join(' '));
  const type = rangeOf(parts ?? [{ unit: 'day' }]);
  if (!type)
    refuse(
      'An interval cannot mix months or years with shorter units. Add two intervals one after the other.',
      span,
    );
  return intervalLiteral(parts && totalOf(parts), type, span);
}

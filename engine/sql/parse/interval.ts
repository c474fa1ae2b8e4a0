import { parseNumberLiteral, parsePrimary } from './primary.ts';
import { refuseFeature } from '../refusal.ts';
import type { Term } from '../syntax.ts';
import type { TokenStream } from './token-stream.ts';

const UNIT = /^(year|month|week|day|hour|minute|second)s?$/i;

/** A column may be called `interval`. */
export function atInterval(tokens: TokenStream): boolean {
  const signed = tokens.peek(1).key === '-';
  if (!tokens.at('INTERVAL') || (signed && !UNIT.test(tokens.peek(3).key))) return false;
  return ['string', 'number', 'parameter'].includes(tokens.peek(signed ? 2 : 1).kind);
}

/** `INTERVAL 3 DAYS`, `INTERVAL '3' DAY`, `INTERVAL '3 days'` or `INTERVAL :n DAYS`. */
export function parseInterval(tokens: TokenStream): Term {
  const first = tokens.next();
  const parameter = tokens.peek().kind === 'parameter' ? parsePrimary(tokens) : undefined;
  const amount = parameter ? '0' : (tokens.accept('-') ? '-' : '') + tokens.next().text;
  const [digits = '', ...words] = amount.trim().split(/\s+/);
  if (UNIT.test(tokens.peek().key)) words.push(tokens.next().text);

  const span = tokens.spanFrom(first);
  const unit = UNIT.exec(words.join(' '))?.[1]?.toLowerCase();
  const continues = tokens.at('TO') || tokens.peek().kind === 'number';
  if (!unit || continues || !/^-?\d+$/.test(digits)) {
    const advice = 'Give a whole number and one unit, as in INTERVAL 3 DAYS.';
    refuseFeature('This form of INTERVAL', span, advice);
  }
  return { kind: 'interval', count: parameter ?? parseNumberLiteral(digits, span), unit, span };
}

import { acceptAll } from './all.ts';
import { parseExpression, parseValue } from './expression.ts';
import { parseOrderBy, parseWindow } from './window.ts';
import type { CallSyntax, OrderingSyntax, Term, TermOf } from '../syntax.ts';
import type { TokenStream } from './token-stream.ts';

type Arguments = Pick<
  CallSyntax,
  'args' | 'named' | 'star' | 'distinct' | 'withinGroup' | 'ignoresNulls'
> & { rename?: string };

/** A bare word that stands for its own text, as YEAR does in `extract(YEAR FROM day)`. */
function parseUnit(tokens: TokenStream): Term {
  if (tokens.peek().kind === 'string') return parseValue(tokens);
  const { text, span } = tokens.name('a unit such as YEAR');
  return { kind: 'literal', type: 'text', value: text, span };
}

function parseRest(tokens: TokenStream, first: Term): Arguments {
  return {
    args: [first, ...(tokens.accept(',') ? tokens.list(() => parseExpression(tokens)) : [])],
  };
}

function parseExtract(tokens: TokenStream): Arguments {
  if (tokens.peek(1).key !== 'FROM') return parseArguments(tokens);
  const unit = parseUnit(tokens);
  tokens.expect('FROM');
  return { args: [unit, parseValue(tokens)], rename: 'date_part' };
}

function parseSubstring(tokens: TokenStream): Arguments {
  const text = parseExpression(tokens);
  if (!tokens.accept('FROM')) return parseRest(tokens, text);
  const start = parseValue(tokens);
  return { args: tokens.accept('FOR') ? [text, start, parseValue(tokens)] : [text, start] };
}

function parsePosition(tokens: TokenStream): Arguments {
  const part = parseValue(tokens);
  return tokens.accept('IN') ? { args: [part, parseValue(tokens)] } : parseRest(tokens, part);
}

function parseOverlay(tokens: TokenStream): Arguments {
  const text = parseExpression(tokens);
  if (!tokens.accept('PLACING')) return parseRest(tokens, text);
  const part = parseValue(tokens);
  tokens.expect('FROM');
  const args = [text, part, parseValue(tokens)];
  return { args: tokens.accept('FOR') ? [...args, parseValue(tokens)] : args };
}

const TRIMS = new Map([
  ['BOTH', 'trim'],
  ['LEADING', 'ltrim'],
  ['TRAILING', 'rtrim'],
]);

function parseTrim(tokens: TokenStream): Arguments {
  const rename = tokens.peek(1).key === ')' ? undefined : TRIMS.get(tokens.peek().key);
  if (rename) tokens.next();
  if (tokens.accept('FROM')) return { args: [parseValue(tokens)], rename };
  const first = parseExpression(tokens);
  if (!rename && !tokens.at('FROM')) return parseRest(tokens, first);
  tokens.expect('FROM');
  return { args: [first, parseValue(tokens)], rename };
}

const parseUnitFirst = (tokens: TokenStream) => parseRest(tokens, parseUnit(tokens));

const UNITS =
  /^(YEAR|QUARTER|MONTH|WEEK|DAY|HOUR|MINUTE|SECOND|MILLISECOND|MICROSECOND|DAYOFYEAR)$/;

/** With a unit before its two arguments, `dateadd` is `timestampadd`; `datediff` likewise. */
const parseOptionalUnit = (rename: string) => (tokens: TokenStream) => {
  const mayBeUnit = UNITS.test(tokens.peek().key);
  const parsed = parseArguments(tokens);
  const [first, ...rest] = parsed.args;
  if (!mayBeUnit || first?.kind !== 'column' || rest.length !== 2) return parsed;
  const unit: Term = { kind: 'literal', type: 'text', value: first.name.text, span: first.span };
  return { args: [unit, ...rest], rename };
};

/** Functions that have keywords among their arguments. */
const SPECIAL_FORMS = new Map<string, (tokens: TokenStream) => Arguments>([
  ['extract', parseExtract],
  ['substring', parseSubstring],
  ['substr', parseSubstring],
  ['position', parsePosition],
  ['overlay', parseOverlay],
  ['trim', parseTrim],
  ['timestampadd', parseUnitFirst],
  ['timestampdiff', parseUnitFirst],
  ['timediff', parseUnitFirst],
  ['dateadd', parseOptionalUnit('timestampadd')],
  ['date_add', parseOptionalUnit('timestampadd')],
  ['datediff', parseOptionalUnit('timestampdiff')],
  ['date_diff', parseOptionalUnit('timestampdiff')],
]);

function parseArguments(tokens: TokenStream): Arguments {
  if (tokens.at(')')) return { args: [] };
  const distinct = !acceptAll(tokens) && tokens.accept('DISTINCT');
  if (!distinct && tokens.at('*', ')') && tokens.accept('*')) return { args: [], star: true };
  const args: Term[] = [];
  let named: Arguments['named'];
  tokens.list(() => {
    if (!named && tokens.peek(1).key !== '=>') return args.push(parseExpression(tokens));
    const name = tokens.name('a named argument, as those before it are');
    tokens.expect('=>');
    return (named ??= []).push({ name, term: parseExpression(tokens) });
  });
  // Spark has these after the brackets, and other dialects inside.
  const ignoresNulls = parseNulls(tokens);
  const withinGroup = tokens.at('ORDER', 'BY') ? parseOrderBy(tokens) : undefined;
  return { args, named, distinct, ignoresNulls, withinGroup };
}

function parseNulls(tokens: TokenStream): boolean | undefined {
  if (tokens.accept('IGNORE', 'NULLS')) return true;
  return tokens.accept('RESPECT', 'NULLS') ? false : undefined;
}

function parseWithinGroup(tokens: TokenStream): OrderingSyntax[] | undefined {
  if (!tokens.accept('WITHIN', 'GROUP')) return undefined;
  return tokens.parenthesized(() =>
    tokens.at('ORDER') ? parseOrderBy(tokens) : tokens.fail('ORDER BY'),
  );
}

function parseFilter(tokens: TokenStream): Term | undefined {
  if (!tokens.at('FILTER', '(')) return undefined;
  tokens.next();
  return tokens.parenthesized(() => {
    tokens.expect('WHERE');
    return parseExpression(tokens);
  });
}

export function parseCall(tokens: TokenStream): TermOf<'call'> {
  const { text, span } = tokens.name('a function');
  const written = text.toLowerCase();
  const parse = SPECIAL_FORMS.get(written) ?? parseArguments;
  const { rename, ...inside } = tokens.parenthesized(() => parse(tokens));
  inside.withinGroup ??= parseWithinGroup(tokens);
  const filter = parseFilter(tokens);
  inside.ignoresNulls ??= parseNulls(tokens);
  const over = tokens.accept('OVER') ? parseWindow(tokens) : undefined;
  const name = { text: rename ?? written, span };
  return { kind: 'call', name, ...inside, filter, over, span: tokens.spanFrom(span) };
}

import type { Span } from '../../model/errors.ts';
import { tokenize, type Token } from './lexer.ts';
import { nearMiss } from '../near-miss.ts';
import { refuse, refuseFeature } from '../refusal.ts';
import type { Name } from '../syntax.ts';
import { CLAUSES } from '../unsupported.ts';

export const MAX_NESTING = 200;
const MAX_SOURCES = 1000;
const MAX_ITEMS = 5000;

const words = (text: string) => new Set(text.split(' '));

/** Words that never name a column unless they are in backticks. */
const RESERVED = words('SELECT FROM WHERE HAVING UNION JOIN ON AND OR AS WHEN THEN ELSE DISTINCT');

/** Words that may follow a table or an expression, and so are no alias without AS. */
const FOLLOWERS = words(
  'GROUP ORDER LIMIT OFFSET WINDOW USING INNER LEFT RIGHT FULL CROSS SEMI ANTI NATURAL LATERAL ' +
    'INTERSECT EXCEPT MINUS PIVOT UNPIVOT QUALIFY TABLESAMPLE INTO COLLATE WITH BY NOT IS IN CASE',
);

const BEFORE_BY = words('GROUP ORDER SORT CLUSTER DISTRIBUTE');

const OFTEN_MISSPELT = words(
  'SELECT DISTINCT FROM WHERE GROUP HAVING ORDER LIMIT OFFSET UNION JOIN INNER LEFT RIGHT USING ' +
    'BETWEEN LIKE DESC OVER PARTITION WHEN THEN ELSE FILTER WITH',
);

export const spanOf = ({ start, end }: Span): Span => ({ start, end });

/** The parser's place in the tokens. Keywords are given in capitals. */
export class TokenStream {
  readonly source: string;
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;
  private sources = 0;
  private lastBareAlias = -Infinity;

  constructor(source: string, offset: number) {
    this.source = source;
    this.tokens = tokenize(source, offset);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)]!;
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.position++;
    return token;
  }

  at(...keys: string[]): boolean {
    return keys.every((key, ahead) => this.peek(ahead).key === key);
  }

  accept(...keys: string[]): boolean {
    if (!this.at(...keys)) return false;
    this.position += keys.length;
    return true;
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.accept(key)) this.fail(key);
  }

  /** From the start of `first` to the end of the last token taken. */
  spanFrom(first: Span): Span {
    return { start: first.start, end: this.tokens[this.position - 1]?.end ?? first.end };
  }

  /** How far ahead the bracket is that closes the one `ahead` tokens on, or else the end. */
  closing(ahead = 0): number {
    for (let at = ahead, depth = 0; ; at++) {
      const { kind, key } = this.peek(at);
      depth += key === '(' ? 1 : key === ')' ? -1 : 0;
      if (depth === 0 || kind === 'end') return at;
    }
  }

  /** The spaces and comments before the next token. */
  skipped(): string {
    return this.source.slice(this.peek(-1).end, this.peek().start);
  }

  atName(): boolean {
    const { kind, key } = this.peek();
    if (this.peek(1).key === 'BY' && BEFORE_BY.has(key)) return false;
    return kind === 'quoted-name' || (kind === 'word' && !RESERVED.has(key));
  }

  atBareAlias(): boolean {
    const follows = FOLLOWERS.has(this.peek().key) || this.at('GROUPING', 'SETS');
    const found = this.atName() && !follows && !this.unsupported();
    if (found) this.lastBareAlias = this.position;
    return found;
  }

  /** Any word will do, for where only a name can stand. */
  name(what: string): Name {
    const token = this.peek();
    if (token.kind === 'string') {
      refuse(`Expected ${what}, but quotes make text. Put a name in \`backticks\`.`, spanOf(token));
    }
    if (token.kind !== 'word' && token.kind !== 'quoted-name') this.fail(what);
    return { text: this.next().text, span: spanOf(token) };
  }

  list<Item>(parseItem: () => Item, most = MAX_ITEMS): Item[] {
    const items = [parseItem()];
    while (this.accept(',')) {
      if (items.length >= most)
        refuse(`This list has more than ${most} items.`, spanOf(this.peek()));
      items.push(parseItem());
    }
    return items;
  }

  nested<Result>(parse: () => Result): Result {
    if (++this.depth > MAX_NESTING) {
      const message = `The query nests more than ${MAX_NESTING} levels deep. Flatten it, or split it with WITH.`;
      refuse(message, spanOf(this.peek()));
    }
    const result = parse();
    this.depth--;
    return result;
  }

  /** Joins and WITH queries chain without nesting, so they have a limit of their own. */
  countSource(): void {
    if (++this.sources <= MAX_SOURCES) return;
    const message = `The query reads from more than ${MAX_SOURCES} tables and subqueries. Split it into several jobs.`;
    refuse(message, spanOf(this.peek()));
  }

  parenthesized<Result>(parse: () => Result): Result {
    this.expect('(');
    const result = this.nested(parse);
    this.expect(')');
    return result;
  }

  private unsupported(): { feature: string; advice?: string; span: Span } | undefined {
    const [first, second] = [this.peek(), this.peek(1)];
    // A colon straight after a value starts a path into it.
    if (first.kind === 'parameter' && this.position > 0 && this.peek(-1).end === first.start)
      return { feature: 'The operator :', advice: 'Use get_json_object.', span: spanOf(first) };
    const pair = CLAUSES.get(`${first.key} ${second.key}`);
    const [feature, advice] = pair ?? CLAUSES.get(first.key) ?? [];
    if (feature === undefined) return undefined;
    return { feature, advice, span: { start: first.start, end: (pair ? second : first).end } };
  }

  fail(expected: string): never {
    const unsupported = this.unsupported();
    if (unsupported) refuseFeature(unsupported.feature, unsupported.span, unsupported.advice);

    const token = this.peek();
    const text = this.source.slice(token.start, Math.min(token.end, token.start + 40));
    const found = token.kind === 'end' ? 'the query ends here' : `found ${text}`;
    const message = `Expected ${expected}, but ${found}.`;
    // A misspelt keyword is often taken for an alias, so the fault shows one token later.
    const alias = this.lastBareAlias === this.position - 1 ? this.peek(-1) : undefined;
    for (const suspect of [alias, token]) {
      if (suspect?.kind !== 'word' || RESERVED.has(suspect.key)) continue;
      const keyword = nearMiss(suspect.text, OFTEN_MISSPELT, 1);
      if (keyword === undefined || keyword === suspect.key) continue;
      refuse(`${message} Did you mean ${keyword} in place of ${suspect.text}?`, spanOf(suspect));
    }
    const isPlainWord = (t: Token) =>
      t.kind === 'word' && !RESERVED.has(t.key) && !FOLLOWERS.has(t.key);
    const oddName =
      token.key === '[' || (this.position > 0 && [token, this.peek(-1)].every(isPlainWord));
    const advice = oddName ? ' If this is a name with spaces, put it in `backticks`.' : '';
    refuse(message + advice, spanOf(token));
  }
}

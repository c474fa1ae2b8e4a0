// The functions that only work over a window. Like an aggregate, each is an expression over the
// calls that a plan can make.
import { allPresent, onlyWhen } from '../../expressions/aggregate-functions/arguments.ts';
import { castTo, resolveCall } from '../../expressions/index.ts';
import { joinTerms, literal, type Expression } from '../../expressions/tree.ts';
import { isNumeric } from '../../model/data-type.ts';
import type { Span } from '../../model/errors.ts';
import { isTimestamp, type SqlType } from '../../model/sql-type.ts';
import type { Frame } from '../../plan/logical/logical.ts';
import { refuse } from '../refusal.ts';
import { convert, fixedInteger, isNull, sharedType } from './coercion.ts';
import type { BoundWindow } from './deferred-calls.ts';
import { UP_TO_PEERS, WHOLE_PARTITION } from './frame.ts';

export interface WindowUse {
  name: string;
  args: Expression[];
  spans: Span[];
  ignoresNulls: boolean;
  frame: Frame;
  /** The column that will hold a call's results over this window. */
  over: (call: BoundWindow['call'], type: SqlType) => Expression;
}

export interface WindowEntry {
  /** The arguments as the reference shows them. */
  usage: string;
  help: string;
  arity: readonly [number, number];
  /** A `running` function may be given the frame that it has anyway. */
  frame: 'any' | 'running' | 'none';
  choosesNulls?: true;
  define: (use: WindowUse) => Expression;
}

const ONE = literal(1, 'integer');

const ranking = (help: string, define: WindowEntry['define']): WindowEntry => ({
  usage: '',
  help,
  arity: [0, 0],
  frame: 'running',
  define,
});

/** Spark's ranks take arguments, and ignore them. */
const sharedRanking = (help: string, define: WindowEntry['define']): WindowEntry => ({
  ...ranking(help, define),
  arity: [0, Infinity],
});

const rankOf = (kind: 'row_number' | 'rank' | 'dense_rank') => (use: WindowUse) =>
  use.over({ kind }, 'int32');

function rowsIn(frame: Frame, { over }: WindowUse): Expression {
  const aggregate = { name: 'count' as const, args: [], distinct: false, type: 'integer' as const };
  return over({ kind: 'aggregate', aggregate, frame }, 'integer');
}

function percentRank(use: WindowUse): Expression {
  const others = resolveCall('greatest', [
    resolveCall('-', [rowsIn(WHOLE_PARTITION, use), ONE]),
    ONE,
  ]);
  return resolveCall('/', [resolveCall('-', [rankOf('rank')(use), ONE]), others]);
}

/** `value` so many rows on, or back, among those where `only` is true. */
function shifted(
  { over }: WindowUse,
  value: Expression,
  offset: number,
  only?: Expression,
  fallback?: Expression,
) {
  if (!only || offset === 0) return over({ kind: 'shift', value, offset, fallback }, value.type);
  const frame: Frame =
    offset < 0 ? { unit: 'rows', start: null, end: -1 } : { unit: 'rows', start: 1, end: null };
  return over({ kind: 'pick', value, nth: offset, frame, only, fallback }, value.type);
}

function shift(sign: 1 | -1, help: string): WindowEntry {
  return {
    usage: 'x[, offset[, default]]',
    help,
    arity: [1, 3],
    frame: 'none',
    choosesNulls: true,
    define(use) {
      const { name, args, spans } = use;
      const [value, rows, fallback] = args as [Expression, Expression?, Expression?];
      const offset =
        sign * (rows ? fixedInteger(rows, `The offset of ${name}`, spans[1]!) : 1) || 0;
      const only = use.ignoresNulls ? allPresent([value]) : undefined;
      if (!fallback || isNull(fallback)) return shifted(use, value, offset, only);
      const span = spans[2]!;
      const type = sharedType([value, fallback], `The value and the default of ${name}`, span);
      return shifted(use, convert(value, type, span), offset, only, convert(fallback, type, span));
    },
  };
}

function counterDifference(use: WindowUse): Expression {
  const [counter, start] = use.args as [Expression, Expression?];
  if (!isNumeric(counter.type)) refuse('counter_diff needs a number.', use.spans[0]);
  if (start && !isTimestamp(start.type))
    refuse('The start of counter_diff must be a timestamp.', use.spans[1]);
  const isPresent = allPresent([counter]);
  const before = (value: Expression) => shifted(use, value, -1, isPresent);
  const moved = (symbol: string, value: Expression) => resolveCall(symbol, [value, before(value)]);
  const difference = onlyWhen(moved('>=', counter), moved('-', counter));
  const { type } = difference;
  const failure = (message: string) =>
    castTo(resolveCall('raise_error', [literal(message, 'text')]), type);
  const isNegative = resolveCall('<', [counter, literal(0, 'int32')]);
  const branches = [{ when: isNegative, then: failure('A counter is negative.') }];
  if (start) {
    const wentBack = joinTerms('and', [isPresent, moved('<', start)]);
    branches.push({ when: wentBack, then: failure("A counter's start went back in time.") });
    branches.push({ when: moved('>', start), then: literal(null, type) });
  }
  return { kind: 'case', branches, otherwise: difference, type };
}

export const WINDOW_FUNCTIONS = new Map(
  Object.entries<WindowEntry>({
    row_number: ranking('Numbers the rows of each partition 1, 2, 3…', rankOf('row_number')),
    rank: sharedRanking(
      'The rank, shared by ties and with gaps after them: 1, 1, 3.',
      rankOf('rank'),
    ),
    dense_rank: sharedRanking(
      'The rank, shared by ties and without gaps: 1, 1, 2.',
      rankOf('dense_rank'),
    ),
    percent_rank: sharedRanking(
      'The share of the other rows that rank before this one.',
      percentRank,
    ),
    cume_dist: ranking('The share of the rows that rank before this one or tie with it.', (use) =>
      resolveCall('/', [rowsIn(UP_TO_PEERS, use), rowsIn(WHOLE_PARTITION, use)]),
    ),
    ntile: {
      usage: 'n',
      help: 'Which of n nearly equal groups the row falls in, from 1.',
      arity: [1, 1],
      frame: 'running',
      define: ({ args, spans, over }) =>
        over(
          { kind: 'ntile', tiles: fixedInteger(args[0]!, 'The n of ntile', spans[0]!, 1) },
          'int32',
        ),
    },
    lag: shift(-1, 'The value in an earlier row, 1 back by default. It takes IGNORE NULLS.'),
    lead: shift(1, 'The value in a later row, 1 on by default. It takes IGNORE NULLS.'),
    nth_value: {
      usage: 'x, n',
      help: "The value in the frame's nth row. It takes IGNORE NULLS.",
      arity: [2, 2],
      frame: 'any',
      choosesNulls: true,
      define({ args: [value, n], spans, ignoresNulls, frame, over }) {
        const nth = fixedInteger(n!, 'The n of nth_value', spans[1]!, 1);
        const only = ignoresNulls ? allPresent([value!]) : undefined;
        return over({ kind: 'pick', value: value!, nth, frame, only }, value!.type);
      },
    },
    counter_diff: {
      usage: 'x[, start]',
      help: 'How far a counter has risen since its last value; NULL if it fell, or if its start moved on.',
      arity: [1, 2],
      frame: 'none',
      define: counterDifference,
    },
  }),
);

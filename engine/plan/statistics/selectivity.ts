import type { ColumnId, Expression } from '../../expressions/tree.ts';

/** What is assumed of a condition that nothing is known of. */
const UNKNOWN_SHARE = 0.3;

/** The share of rows that meet a condition, from its form and from how many values its columns have. */
export function guessShare(
  term: Expression,
  distinct: (id: ColumnId) => number | undefined,
): number {
  if (term.kind !== 'call') return UNKNOWN_SHARE;
  const inner = () => term.args.map((arg) => guessShare(arg, distinct));
  const counts = term.args.flatMap((arg) =>
    arg.kind === 'reference' ? (distinct(arg.id) ?? []) : [],
  );
  const equal = counts.length > 0 ? 1 / Math.max(1, ...counts) : UNKNOWN_SHARE / 3;
  switch (term.name) {
    case 'and':
      return inner().reduce((all, share) => all * share);
    case 'or':
      return 1 - inner().reduce((none, share) => none * (1 - share), 1);
    case 'not':
      return Math.max(1 - inner()[0]!, UNKNOWN_SHARE);
    case '=':
    case '<=>':
      return equal;
    case 'in':
      return Math.min(1, equal * (term.args.length - 1));
    case '<>':
    case 'isnotnull':
      return 1;
    default:
      return UNKNOWN_SHARE;
  }
}

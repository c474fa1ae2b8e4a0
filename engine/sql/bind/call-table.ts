import { AGGREGATE_FUNCTIONS } from '../../expressions/aggregates.ts';
import { GENERATORS } from './generators.ts';

interface Documented {
  /** The arguments as the reference shows them. */
  usage: string;
  help: string;
}

const COUNT_IF: Documented = { usage: 'condition', help: 'How many rows meet the condition.' };

export const WINDOW_FUNCTIONS = {
  row_number: { usage: '', help: 'Numbers the rows of each partition 1, 2, 3…' },
  rank: { usage: '', help: 'The rank, shared by ties and with gaps after them: 1, 1, 3.' },
  dense_rank: { usage: '', help: 'The rank, shared by ties and without gaps: 1, 1, 2.' },
  ntile: { usage: 'n', help: 'Which of n nearly equal groups the row falls in, from 1.' },
  lag: { usage: 'x[, offset[, default]]', help: 'The value in an earlier row, 1 back by default.' },
  lead: { usage: 'x[, offset[, default]]', help: 'The value in a later row, 1 on by default.' },
} satisfies Record<string, Documented>;

const GROUPING_FUNCTIONS: Record<string, Documented> = {
  grouping: {
    usage: 'key',
    help: '1 if the row is a total over this key of its grouping sets, and otherwise 0.',
  },
  grouping_id: {
    usage: '[key, …]',
    help: 'The grouping of each key as one bit, the first key highest.',
  },
  window: {
    usage: 'time, length[, slide[, offset]]',
    help: "The start and end of each period, such as '10 minutes', that holds the time.",
  },
  session_window: {
    usage: 'time, gap',
    help: 'As a key: the start and end of each run of rows that are at most the gap apart.',
  },
  window_time: { usage: 'window', help: 'The last microsecond of a time window.' },
};

export type WindowFunction = keyof typeof WINDOW_FUNCTIONS;

export function isWindowFunction(name: string): name is WindowFunction {
  return Object.hasOwn(WINDOW_FUNCTIONS, name);
}

export interface CallHelp {
  name: string;
  kind: 'aggregate' | 'window' | 'grouping' | 'generator';
  signature: string;
  help: string;
  aliases: string[];
}

/** The functions that work across rows, for the reference page and the editor. */
export function callHelp(): CallHelp[] {
  const describe = (
    kind: CallHelp['kind'],
    entries: Record<string, Documented & { aliases?: string[] }>,
  ) =>
    Object.entries(entries).map(([name, { usage, help, aliases = [] }]) => {
      return { name, kind, signature: `${name}(${usage})`, help, aliases };
    });
  return [
    ...describe('aggregate', { ...AGGREGATE_FUNCTIONS, count_if: COUNT_IF }),
    ...describe('window', WINDOW_FUNCTIONS),
    ...describe('grouping', GROUPING_FUNCTIONS),
    ...describe('generator', GENERATORS),
  ];
}

import { AGGREGATE_FUNCTIONS } from '../../expressions/aggregate-functions/table.ts';
import { GENERATORS } from './generators.ts';
import { WINDOW_FUNCTIONS } from './window-functions.ts';

interface Documented {
  /** The arguments as the reference shows them. */
  usage: string;
  help: string;
  aliases?: string[];
  withinGroup?: string;
}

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

export function isWindowFunction(name: string): boolean {
  return WINDOW_FUNCTIONS.has(name);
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
  const describe = (kind: CallHelp['kind'], entries: Record<string, Documented>) =>
    Object.entries(entries).map(([name, { usage, help, aliases = [], withinGroup }]) => {
      const order = withinGroup === 'required' ? ' WITHIN GROUP (ORDER BY x)' : '';
      return { name, kind, signature: `${name}(${usage})${order}`, help, aliases };
    });
  return [
    ...describe('aggregate', Object.fromEntries(AGGREGATE_FUNCTIONS.map((e) => [e.name, e]))),
    ...describe('window', Object.fromEntries(WINDOW_FUNCTIONS)),
    ...describe('grouping', GROUPING_FUNCTIONS),
    ...describe('generator', GENERATORS),
  ];
}

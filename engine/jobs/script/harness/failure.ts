import { SCRIPT_FILE } from './protocol.ts';

const LONGEST_MESSAGE = 1000;

/** What a script threw, with its line in the job file if the stack has one. */
export function describeFailure(thrown: unknown, whereabouts: string) {
  const { name, message, stack } = Object(thrown) as Partial<Error>;
  const frame = new RegExp(`^\\s+at .*${SCRIPT_FILE}:(\\d+)`, 'm').exec(String(stack));
  const line = frame ? Number(frame[1]) : undefined;
  const kind = name && name !== 'Error' ? `${name}: ` : '';
  const plain = typeof thrown === 'string' ? thrown : String(JSON.stringify(thrown));
  const what = (message === undefined ? plain : kind + message).slice(0, LONGEST_MESSAGE);
  const headline = `The script failed${line ? ` at line ${line}` : ''}: ${what}`;
  return { line, message: whereabouts ? `${headline}\n${whereabouts}` : headline };
}

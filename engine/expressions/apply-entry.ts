import { typeInWords } from './conversions.ts';
import type { Call, FunctionEntry } from './entry.ts';
import { refuse } from './failure.ts';
import type { Expression } from './tree.ts';

/** A checked call of an entry's function. `name` is the one that it was called by. */
export function applyEntry(
  entry: FunctionEntry,
  args: Expression[],
  name = entry.name,
): Expression {
  const match = entry.types(args);
  if (!match) {
    const given = args.map(({ type }) => typeInWords(type));
    const shown = given.length > 0 ? `(${given.join(', ')})` : 'no arguments';
    refuse(`${name} cannot take ${shown}. Write it as ${entry.signature}.`);
  }
  const call: Call = { kind: 'call', name: entry.name, ...match };
  return 'rewrite' in entry ? entry.rewrite(call) : call;
}

/** For an entry that is shorthand for one of `entries`. */
export function callAmong(
  entries: readonly FunctionEntry[],
  name: string,
  args: Expression[],
): Expression {
  return applyEntry(
    entries.find((entry) => entry.name === name)!,
    args,
  );
}

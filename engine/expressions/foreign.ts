// A call that the engine cannot evaluate, such as one of a program's own functions. It goes through
// the binder and the optimiser as any call that may fail. Whoever made it takes it out before the run.
import type { SqlType } from '../model/sql-type.ts';
import type { Call, FunctionEntry } from './entry.ts';
import { refuse } from './failure.ts';
import { literal, type Expression } from './tree.ts';
import { literalText } from './type-rules.ts';

export const FOREIGN: FunctionEntry = {
  name: 'foreign call',
  signature: '',
  help: '',
  types: () => undefined,
  fails: true,
  local: (call) => refuse(`${foreignName(call)} cannot be used here. Give it a column first.`),
  examples: [],
};

export function foreignCall(name: string, args: Expression[], type: SqlType): Expression {
  return { kind: 'call', name: FOREIGN.name, args: [literal(name, 'text'), ...args], type };
}

export const isForeign = (expression: Expression) =>
  expression.kind === 'call' && expression.name === FOREIGN.name;

export const foreignName = (call: Call): string => literalText(call.args[0])!;

export const foreignArguments = (call: Call) => call.args.slice(1);

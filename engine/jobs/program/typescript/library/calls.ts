// What the driver sends a task to do, as data.
import { hashOf, orderOf } from './keys.ts';
import { ProgramError, shown } from './link.ts';
import { OPERATIONS, type Inputs } from './operations.ts';
import type { Fn } from './pipe.ts';
import { pairOf, type Batches } from './records.ts';
import type { Scope } from './scope.ts';
import { countBelow, SUMMARIES } from './summaries.ts';

const ALL = { ...OPERATIONS, ...SUMMARIES };

type Operation = (inputs: Inputs, scope: Scope, ...args: never[]) => Batches;
type ArgsOf<F> = F extends (inputs: Inputs, scope: Scope, ...args: infer Args) => unknown
  ? Args
  : never;

/** An operation's name, and then its arguments. */
export type Call = {
  [Name in keyof typeof ALL]: [Name, ...ArgsOf<(typeof ALL)[Name]>];
}[keyof typeof ALL];

export type Partitioner = { partitions: number } & (
  | { kind: 'hash'; f?: Fn }
  /** Partition `i` ends with the key `bounds[i]`. */
  | { kind: 'range'; bounds: unknown[]; ascending: boolean }
  | { kind: 'even' }
);

/** The function of a step or a job. The calls follow each other; the first gets all the inputs. */
export interface Work {
  calls: Call[];
  line?: number;
  /** Where a task's last function writes: to a shuffle, to lines of text, or else to the driver. */
  to?: Partitioner | 'text';
}

export function perform(calls: Call[], inputs: Inputs, scope: Scope): Batches {
  for (const [name, ...args] of calls) {
    inputs = [
      (ALL as unknown as Record<string, Operation>)[name]!(inputs, scope, ...(args as never[])),
    ];
  }
  return inputs[0];
}

/** Gives a function from a record to its partition. `from` is the partition that records come from. */
export function dealerOf(partitioner: Partitioner, from: number): (record: unknown) => number {
  const { partitions } = partitioner;
  if (partitioner.kind === 'even') return () => from++ % partitions;
  if (partitioner.kind === 'range') {
    const order = orderOf(partitioner.ascending);
    return (record) => {
      const [key] = pairOf(record);
      return countBelow(partitioner.bounds, (bound) => order(bound, key) < 0);
    };
  }
  const hash = partitioner.f ?? hashOf;
  return (record) => {
    const number = hash(pairOf(record)[0]) as number;
    const rest = number % partitions;
    if (typeof number === 'number' && (rest | 0) === rest)
      return rest < 0 ? rest + partitions : rest;
    throw new ProgramError(
      `A partition function has to give a whole number, but gave ${shown(number)}.`,
    );
  };
}

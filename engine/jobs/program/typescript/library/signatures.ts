// Nothing checks a program's types, and JavaScript drops an argument that is not expected. So a call
// in the manner of an array's method, or of Scala's, would give a wrong answer. These checks refuse it.
import type { Driver } from './driver.ts';
import { callerLine, ProgramError, shown } from './link.ts';

type Method = (this: { driver: Driver }, ...args: unknown[]) => unknown;

const alike = (names: string, signature: string) =>
  Object.fromEntries(names.split(' ').map((name) => [name, signature]));

export const RDD_SIGNATURES: Record<string, string> = {
  ...alike('collect collectAsMap count countByKey countByValue first keys values zipWithIndex', ''),
  ...alike('sum mean stats stdev variance sampleStdev sampleVariance', ''),
  ...alike('map flatMap mapPartitions', 'f, preservesPartitioning'),
  ...alike('filter foreach keyBy mapValues flatMapValues', 'f'),
  ...alike('top takeOrdered', 'count, key'),
  ...alike('min max', 'key'),
  mapPartitionsWithIndex: 'withIndex, preservesPartitioning',
  groupBy: 'f, numPartitions',
  reduce: 'add',
  coalesce: 'numPartitions, shuffle',
  sortBy: 'key, ascending, numPartitions',
  sortByKey: 'ascending, numPartitions',
  repartitionAndSortWithinPartitions: 'numPartitions, partitionOf, ascending',
  sample: 'withReplacement, fraction, seed',
  sampleByKey: 'withReplacement, fractions, seed',
  takeSample: 'withReplacement, count, seed',
  randomSplit: 'weights, seed',
  saveAsTextFile: 'path, options',
};

export const CONTEXT_SIGNATURES: Record<string, string> = {
  range: 'start, end, step, numSlices',
  ...alike('textFile wholeTextFiles', 'path, minPartitions'),
};

/** By a parameter's name. */
const TYPES: Record<string, string> = {
  ...alike('ascending shuffle preservesPartitioning withReplacement', 'boolean'),
  ...alike('start end step seed minPartitions', 'number'),
  options: 'object',
};

const takesTwo = (f: unknown): f is Method =>
  typeof f === 'function' && f.length > 1 && !String(f).includes('[native code]');

/** Gives what is wrong with an argument, if anything is. */
function faultOf(parameter: string | undefined, value: unknown): string | undefined {
  if (value === undefined) return undefined;
  if (!parameter) return 'and was given more';
  const type = TYPES[parameter];
  if (type && typeof value !== type)
    return `and \`${parameter}\` has to be of the type ${type}, not ${shown(value)}`;
  if (parameter === 'key' && takesTwo(value))
    return 'and `key` gives what to order one record by, such as `([word, n]) => [-n, word]`. It does not compare two';
  return undefined;
}

export function checkCalls(prototype: object, signatures: Record<string, string>): void {
  const methods = prototype as Record<string, Method>;
  for (const [name, signature] of Object.entries(signatures)) {
    const method = methods[name]!;
    const parameters = signature.split(', ');
    methods[name] = function (...args) {
      for (const [i, value] of args.entries()) {
        const fault = faultOf(parameters[i], value);
        if (fault) throw new ProgramError(`The method is \`${name}(${signature})\`, ${fault}.`);
      }
      // A function with a name may have other callers, for which its second parameter is meant.
      if (parameters[0] === 'f' && takesTwo(args[0]) && !args[0].name) {
        this.driver.notice(
          `The function given to ${name} at line ${callerLine()} gets one argument, so its second is undefined. ` +
            'Take a pair as `([key, value])`, and number records with zipWithIndex.',
        );
      }
      return method.apply(this, args);
    };
  }
}

import {
  columnLength,
  isNumbers,
  type BooleanColumn,
  type Column,
  type TextColumn,
  type Value,
} from '../../columns/batch.ts';
import { shortDigits } from '../../columns/decimals.ts';
import { compareEntries } from '../../columns/dictionary.ts';
import { longColumn } from '../../columns/numbers.ts';
import { valueAt } from '../../columns/values.ts';
import type { Arena } from '../../kernels/arena.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import type { Expression } from '../tree.ts';
import { literalText } from '../type-rules.ts';
import { anyMissing, flipped } from './column-parts.ts';
import { expressionKernels } from './loops/generated/expression.ts';
import { hasNumberColumn, operandOf } from './operands.ts';
import { beingEmpty, matchingParts, sortingBefore } from './text-entries.ts';

/** Lifts surrogates above the other UTF-16 units, which gives the order of code points. */
const rank = (unit: number) => (unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit);

function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const difference = rank(a.charCodeAt(i)) - rank(b.charCodeAt(i));
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

/** Orders two values of one type: NULL first, NaN last, text by code point, arrays by item. */
export function compareValues(a: Value, b: Value): number {
  if (a === null || b === null) return +(b === null) - +(a === null);
  if (typeof a === 'string') return compareText(a, b as string);
  if (Array.isArray(a)) {
    const other = b as Value[];
    for (let i = 0; i < a.length && i < other.length; i++) {
      const order = compareValues(a[i]!, other[i]!);
      if (order !== 0) return order;
    }
    return a.length - other.length;
  }
  return a < b ? -1 : a > b ? 1 : +Number.isNaN(a) - +Number.isNaN(b);
}

// Every comparison is "equal" or "less", with its sides swapped or its outcome flipped.

type Test = 'equal' | 'less';

const COMPARE = { double: 'compareDoubles', long: 'compareLongs', int: 'compareInts' } as const;

function equalText(a: TextColumn, b: TextColumn, flip: number, out: Uint8Array): void {
  const { bytes: aBytes, offsets: aOffsets } = a.dictionary;
  const { bytes: bBytes, offsets: bOffsets } = b.dictionary;
  const aCodes = a.codes;
  const bCodes = b.codes;
  for (let row = 0; row < out.length; row++) {
    let x = aOffsets[aCodes[row]!]!;
    let y = bOffsets[bCodes[row]!]!;
    const end = aOffsets[aCodes[row]! + 1]!;
    if (end - x !== bOffsets[bCodes[row]! + 1]! - y) {
      out[row] = flip;
      continue;
    }
    while (x < end && aBytes[x] === bBytes[y++]) x++;
    out[row] = +(x === end) ^ flip;
  }
}

function lessText(a: TextColumn, b: TextColumn, flip: number, out: Uint8Array): void {
  for (let row = 0; row < out.length; row++) {
    const order = compareEntries(a.dictionary, a.codes[row]!, b.dictionary, b.codes[row]!);
    out[row] = +(order < 0) ^ flip;
  }
}

function compare(
  test: Test,
  flip: number,
  operands: readonly Expression[],
  [a, b]: [Column, Column],
  scratch: Arena,
): Uint8Array {
  const length = Math.max(columnLength(a), columnLength(b));
  if (a.kind === 'int128') {
    const [x, y] = [shortDigits(a, scratch), shortDigits(b, scratch)];
    if (x && y) return compare(test, flip, operands, [longColumn(x), longColumn(y)], scratch);
  }
  const out = scratch.octets(length);
  if (isNumbers(a) && isNumbers(b)) {
    const sides = [
      ...operandOf(operands[0]!, a.values),
      ...operandOf(operands[1]!, b.values),
    ] as const;
    expressionKernels()[COMPARE[a.kind]](...sides, length, test === 'equal', flip, out);
  } else if (a.kind === 'text' && b.kind === 'text') {
    (test === 'equal' ? equalText : lessText)(a, b, flip, out);
  } else {
    for (let row = 0; row < length; row++) {
      const order = compareValues(valueAt(a, row), valueAt(b, row));
      out[row] = +(test === 'equal' ? order === 0 : order < 0) ^ flip;
    }
  }
  return out;
}

/** `a = b` or `a < b` where one is constant text. `text` is the other's place. */
function againstText(
  test: Test,
  [a, b]: [Expression, Expression],
): { compute: ColumnFunction; text: number; flips: boolean } | undefined {
  const [first, second] = [literalText(a), literalText(b)];
  const constant = second ?? first;
  if (constant === undefined) return undefined;
  const text = +(second === undefined);
  if (test === 'equal')
    return { compute: constant ? matchingParts([constant]) : beingEmpty, text, flips: false };
  return { compute: sortingBefore(constant, text === 1), text, flips: text === 1 };
}

export function comparison(test: Test, { swap = false, flip = false } = {}) {
  const inOrder = <Side>(sides: readonly Side[]): [Side, Side] => [sides[+swap]!, sides[+!swap]!];
  return (call: Call): ColumnFunction => {
    const quick = againstText(test, inOrder(call.args));
    if (quick) {
      return (args, length, scratch) => {
        const result = quick.compute(
          [inOrder(args)[quick.text]!],
          length,
          scratch,
        ) as BooleanColumn;
        return quick.flips === flip
          ? result
          : { ...result, values: flipped(result.values, scratch) };
      };
    }
    const compute: ColumnFunction = (args, _, scratch) => {
      const values = compare(test, +flip, inOrder(call.args), inOrder(args), scratch);
      return { kind: 'boolean', values, nulls: anyMissing(args, scratch) };
    };
    return Object.assign(compute, { readsHeads: hasNumberColumn(call) });
  };
}

export const nullSafeEqual =
  (call: Call): ColumnFunction =>
  (args, length, scratch) => {
    const [a, b] = args as [Column, Column];
    const values = compare('equal', 0, call.args, [a, b], scratch);
    for (let row = 0; row < length; row++) {
      const missing = (a.nulls?.[row] ?? 0) + (b.nulls?.[row] ?? 0);
      if (missing > 0) values[row] = missing >> 1;
    }
    return { kind: 'boolean', values, nulls: null };
  };

// Functions that cut or edit text by constant arguments. Like those of text-entries.ts, they go through a dictionary's entries.
import type { Column, Dictionary, TextColumn } from '../../columns/batch.ts';
import { inStretches } from '../../columns/stretches.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { literalNumber, literalText } from '../type-rules.ts';
import { expressionKernels } from './loops/generated/expression.ts';
import { entriesOf } from './text-entries.ts';

/** Room for the results goes by those so far, with some to spare, but is at most so many times theirs. */
const [HEADROOM, MOST_FORESIGHT] = [1.125, 8];

/** Writes what becomes of some entries, from the `first` on, to `to`, and where each ends. */
export type Cut = (
  text: number,
  offsets: Int32Array,
  to: Uint8Array,
  ends: Int32Array,
  first: number,
) => void;

/** What `cut` makes of each entry, which is at most `growth` times as long. It is lent from `scratch`. */
export function cutEntries(
  entries: Dictionary,
  cut: Cut,
  growth: number,
  scratch: Arena,
): Dictionary {
  const offsets = scratch.ints(entries.offsets.length);
  offsets[0] = 0;
  let bytes = scratch.octets(0);
  inStretches(entries, (text, bounds, first, end) =>
    withScratch((own) => {
      own.limit = growth > 1 ? scratch.limit * 2 : Infinity;
      const [to, ends] = [
        own.octets((bounds.at(-1)! - bounds[0]!) * growth),
        own.ints(end - first),
      ];
      cut(text, bounds, to, ends, first);
      const [used, size] = [offsets[first]!, ends.at(-1)!];
      if (used + size > bytes.length) {
        const expected = ((used + size) * (offsets.length - 1)) / end;
        const room = Math.min(expected * HEADROOM, (used + size) * MOST_FORESIGHT);
        bytes = scratch.lengthened(bytes, used, Math.ceil(room));
      }
      vectorKernels().copy(bytes.subarray(used), to, size);
      vectorKernels().shiftInts(ends, ends.length, used);
      vectorKernels().copy(offsets.subarray(first + 1), ends, ends.byteLength);
    }),
  );
  return { bytes: bytes.subarray(0, offsets.at(-1)), offsets };
}

function cutting(cut: Cut, growth = 1): ColumnFunction {
  return ([column], _, scratch): Column => {
    const { entries, places } = entriesOf(column as TextColumn, scratch);
    const dictionary = cutEntries(entries, cut, growth, scratch);
    return { kind: 'text', codes: places, dictionary, nulls: column!.nulls };
  };
}

const MOST_COUNT = 2 ** 30;

const bounded = (count: number) => Math.max(0, Math.min(count, MOST_COUNT));

/** For `substring` from a constant position. */
export function cuttingCharacters({
  args: [, position, length],
}: Call): ColumnFunction | undefined {
  const [first, count] = [literalNumber(position), length ? literalNumber(length) : MOST_COUNT];
  if (first === undefined || count === undefined || first <= -MOST_COUNT) return undefined;
  const [kernel, place] =
    first < 0
      ? (['cutFromEnd', -first] as const)
      : (['cutCharacters', bounded(first - 1)] as const);
  return cutting((text, offsets, to, ends) =>
    expressionKernels()[kernel](text, offsets, ends.length, place, bounded(count), to, ends),
  );
}

export function cuttingRight({ args }: Call): ColumnFunction | undefined {
  const count = literalNumber(args[1]);
  if (count === undefined) return undefined;
  return cutting((text, offsets, to, ends) =>
    expressionKernels().cutFromEnd(
      text,
      offsets,
      ends.length,
      bounded(count),
      MOST_COUNT,
      to,
      ends,
    ),
  );
}

export const cuttingSpaces = (leading: boolean, trailing: boolean) =>
  cutting((text, offsets, to, ends) =>
    expressionKernels().cutSpaces(text, offsets, ends.length, leading, trailing, to, ends),
  );

/** For `substring_index`, or with `onlyPart` for `split_part` from the end. */
export function cuttingAtByte({ args }: Call, onlyPart = false): ColumnFunction | undefined {
  const [delimiter, count] = [Buffer.from(literalText(args[1]) ?? ''), literalNumber(args[2])];
  if (delimiter.length !== 1 || !count || Math.abs(count) > MOST_COUNT) return undefined;
  return cutting((text, offsets, to, ends) =>
    expressionKernels().cutAtByte(
      text,
      offsets,
      ends.length,
      delimiter[0]!,
      count,
      onlyPart,
      to,
      ends,
    ),
  );
}

/** Room is made for the worst case, so a replacement may be only so many times as long as its part. */
const MOST_GROWTH = 8;

export function replacing({ args }: Call): ColumnFunction | undefined {
  const [sought, replacement] = [literalText(args[1]), literalText(args[2])];
  if (!sought || replacement === undefined) return undefined;
  const [part, other] = [Buffer.from(sought), Buffer.from(replacement)];
  const growth = Math.max(1, Math.ceil(other.length / part.length));
  if (growth > MOST_GROWTH) return undefined;
  return cutting(
    (text, offsets, to, ends) =>
      expressionKernels().replaceParts(
        text,
        offsets,
        ends.length,
        part,
        part.length,
        other,
        other.length,
        to,
        ends,
      ),
    growth,
  );
}

/** For `split_part`. */
export function cuttingParts(call: Call): ColumnFunction | undefined {
  const { args } = call;
  const [delimiter, position = 0] = [
    Buffer.from(literalText(args[1]) ?? ''),
    literalNumber(args[2]),
  ];
  if (position < 0) return cuttingAtByte(call, true);
  if (delimiter.length === 0 || position < 1 || position > MOST_COUNT) return undefined;
  return cutting((text, offsets, to, ends) =>
    expressionKernels().cutParts(
      text,
      offsets,
      ends.length,
      delimiter,
      delimiter.length,
      position - 1,
      to,
      ends,
    ),
  );
}

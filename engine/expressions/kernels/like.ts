import type { BooleanColumn, Column, TextColumn } from '../../columns/batch.ts';
import { entryText } from '../../columns/dictionary.ts';
import type { Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { fail, quote } from '../failure.ts';
import { remembering } from '../remembering.ts';
import { literalText } from '../type-rules.ts';
import { anyMissing } from './column-parts.ts';
import { matchingParts } from './text-entries.ts';

const ANY_RUN = -1;
const ANY_CHARACTER = -2;

/** A LIKE pattern as the UTF-8 bytes that it asks for, and the two wildcards. */
export function parseLike(pattern: string, escape = '\\'): Int16Array {
  if ([...escape].length !== 1) fail(`The escape ${quote(escape)} of LIKE must be one character.`);
  const characters = [...pattern];
  const steps: number[] = [];
  for (let i = 0; i < characters.length; i++) {
    const isEscaped = characters[i] === escape;
    const character = characters[isEscaped ? ++i : i] ?? '';
    if (isEscaped && !['%', '_', escape].includes(character)) {
      fail(`In the pattern ${quote(pattern)}, ${escape} may only stand before %, _ or itself.`);
    }
    if (!isEscaped && character === '%') steps.push(ANY_RUN);
    else if (!isEscaped && character === '_') steps.push(ANY_CHARACTER);
    else steps.push(...Buffer.from(character));
  }
  return Int16Array.from(steps);
}

function nextCharacter(bytes: Uint8Array, from: number, end: number): number {
  let at = from + 1;
  while (at < end && (bytes[at]! & 0xc0) === 0x80) at++;
  return at;
}

/** Only the latest % is ever widened, so no pattern takes more than text times pattern steps. */
function matches(steps: Int16Array, bytes: Uint8Array, start: number, end: number): boolean {
  let step = 0;
  let retryStep = -1;
  let retryAt = start;
  for (let at = start; at < end;) {
    const wanted = step < steps.length ? steps[step++]! : 256;
    if (wanted === bytes[at]) {
      at++;
    } else if (wanted === ANY_CHARACTER) {
      at = nextCharacter(bytes, at, end);
    } else if (wanted === ANY_RUN) {
      if (step === steps.length) return true;
      retryStep = step;
      retryAt = at;
    } else {
      if (retryStep < 0) return false;
      step = retryStep;
      at = retryAt = nextCharacter(bytes, retryAt, end);
    }
  }
  while (step < steps.length && steps[step] === ANY_RUN) step++;
  return step === steps.length;
}

const parsed = remembering((escape: string) =>
  remembering((pattern: string) => parseLike(pattern, escape)),
);

/** A constant pattern is parts to find, one after another. With `_`, the rows that have them are then matched in full. */
export function likeKernel({ args }: Call): ColumnFunction {
  const pattern = literalText(args[1]);
  const steps =
    pattern !== undefined &&
    (!args[2] || literalText(args[2])) &&
    parseLike(pattern, literalText(args[2]));
  if (!steps) return like;
  const parts: number[][] = [[]];
  for (const step of steps) {
    if (step === ANY_RUN || step === ANY_CHARACTER) parts.push([]);
    else parts.at(-1)!.push(step);
  }
  const havingParts = matchingParts(parts.map((bytes) => Buffer.from(bytes).toString()));
  if (!steps.includes(ANY_CHARACTER)) return havingParts;
  return (args, length, scratch) => {
    const found = havingParts(args, length, scratch) as BooleanColumn;
    const { codes, dictionary } = args[0] as TextColumn;
    const { bytes, offsets } = dictionary;
    const listed = scratch.ints(length);
    const count = vectorKernels().listFlagged(found.values, 1, found.nulls, length, listed);
    for (const row of listed.subarray(0, count))
      found.values[row] = +matches(steps, bytes, offsets[codes[row]!]!, offsets[codes[row]! + 1]!);
    return found;
  };
}

/** The arguments are the text, the pattern, and perhaps a constant escape character. */
export function like(args: readonly Column[], length: number, scratch: Arena): Column {
  const [text, patterns, escapes] = args as [TextColumn, TextColumn, TextColumn?];
  const { bytes, offsets } = text.dictionary;
  const parse = parsed(escapes ? entryText(escapes.dictionary, escapes.codes[0]!) : '\\');
  const nulls = anyMissing(args, scratch);
  const values = new Uint8Array(length);
  let steps: Int16Array = new Int16Array(0);
  let parsedCode = -1;
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    if (patterns.codes[row] !== parsedCode) {
      steps = parse(entryText(patterns.dictionary, patterns.codes[row]!));
      parsedCode = patterns.codes[row]!;
    }
    const code = text.codes[row]!;
    values[row] = +matches(steps, bytes, offsets[code]!, offsets[code + 1]!);
  }
  return { kind: 'boolean', values, nulls };
}

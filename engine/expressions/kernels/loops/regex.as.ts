// A backtracking matcher over UTF-8, for the programs of ../regex-program.ts. A set is a table of an `Answer`
// for each byte. Table 0 says which bytes a match can start with.
import { loadLanes } from '../../../kernels/lanes.as';
import { Bytes, copyText, Ints } from '../../../kernels/span.as';
import { listSixteen } from '../../../kernels/vectors/listing.as';
import { Answer, MOST_REGEX_GROUPS, RegexStep } from './shared.as';

const SLOTS = memory.data(MOST_REGEX_GROUPS * 8, 16);
/** The ways not yet tried: a step, a position, and the least position for a run. A negative step restores a slot. */
const CHOICE_BYTES = 12;
const STACK_BYTES = CHOICE_BYTES * 1024;
const STACK = memory.data(STACK_BYTES, 16);
/** Past so many steps for each byte of a text, JavaScript's compiled form is the quicker. */
const STEPS_PER_BYTE = 12;

/** What is left for the present text. */
let steps = 0;
/** If the present attempt fails, so would any that started before this. */
let hopeless: u32 = 0;

// @ts-expect-error: a decorator of AssemblyScript
@inline
function isContinuation(at: u32): bool {
  return (load<u8>(at) & 0xc0) === 0x80;
}

function slot(index: i32): u32 {
  return load<u32>(index * 4, SLOTS);
}

/** Only the first bytes of line ends leave it in doubt. */
function endsAt(at: u32, end: u32, beforeLineEnd: bool): Answer {
  if (!beforeLineEnd || at === end) return at === end ? Answer.Yes : Answer.No;
  const byte = load<u8>(at);
  return end - at <= 3 && (byte === 10 || byte === 13 || byte === 0xc2 || byte === 0xe2) ? Answer.Unsure : Answer.No;
}

/** Whether the program matches from `at` on, in the text from `start` to `end`. A slot that was not marked stays 0. */
function attempt(program: Ints, sets: usize, start: u32, end: u32, at: u32): Answer {
  let top: usize = STACK;
  let left = steps;
  for (let step = 0; ; ) {
    const kind = program[step];
    const operand = program[step + 1];
    step += 3;
    if (kind === RegexStep.Byte) {
      if (at < end && <i32>load<u8>(at++) === operand) continue;
    } else if (kind === RegexStep.One) {
      const answer = at < end ? <i32>load<u8>(sets + operand + load<u8>(at)) : Answer.No;
      if (answer === Answer.Unsure) return answer;
      if (answer === Answer.Yes) {
        while (++at < end && isContinuation(at));
        continue;
      }
    } else if (kind === RegexStep.Match) {
      store<u32>(SLOTS, at, 4);
      return Answer.Yes;
    } else if (kind === RegexStep.Jump) {
      step = operand;
      continue;
    } else if (kind === RegexStep.Start) {
      if (at === start) continue;
    } else if (kind === RegexStep.End) {
      const answer = endsAt(at, end, operand !== 0);
      if (answer === Answer.Unsure) return answer;
      if (answer === Answer.Yes) continue;
    } else {
      if (top === STACK + STACK_BYTES) return Answer.Unsure;
      if (kind === RegexStep.Mark) {
        store<i32>(top, ~operand);
        store<u32>(top, slot(operand), 4);
        store<u32>(operand * 4, at, SLOTS);
      } else {
        store<i32>(top, kind === RegexStep.Fork ? program[step - 1] : step);
        store<u32>(top, at, 8);
        if (kind === RegexStep.Fork) step = operand;
        else {
          const first = at;
          let answer = Answer.No;
          while (at < end && (answer = load<u8>(sets + operand + load<u8>(at))) === Answer.Yes) at++;
          if (answer === Answer.Unsure) return answer;
          if (program[step - 1]) hopeless = at;
          if (at === first) continue;
          left -= (at - first) >> 2;
        }
        store<u32>(top, at - <u32>(kind === RegexStep.Run), 4);
      }
      top += CHOICE_BYTES;
      continue;
    }

    for (; top > STACK && load<i32>(top - CHOICE_BYTES) < 0; top -= CHOICE_BYTES) {
      store<u32>(~load<i32>(top - CHOICE_BYTES) * 4, load<u32>(top - CHOICE_BYTES, 4), SLOTS);
    }
    if ((steps = left -= 2) < 0) return Answer.Unsure;
    if (top === STACK) return Answer.No;
    const choice = top - CHOICE_BYTES;
    const least = load<u32>(choice, 8);
    step = load<i32>(choice);
    at = load<u32>(choice, 4);
    let next = step;
    while (program[next] === RegexStep.Mark) next += 3;
    // A run gives back whole characters, and at once all that the byte after it could not follow.
    if (program[next] === RegexStep.Byte) while (at > least && <i32>load<u8>(at) !== program[next + 1]) at--;
    while (at > least && isContinuation(at)) at--;
    if (at === least) top = choice;
    else store<u32>(choice, at - 1, 4);
  }
  return Answer.No;
}

/** Looks for the first match from `at` on, whose groups are then in the slots. */
function search(program: Ints, sets: usize, groups: i32, start: u32, end: u32, at: u32): Answer {
  for (let group = 1; group <= groups; group++) store<u64>(group * 8, 0, SLOTS);
  const last = program[0] === RegexStep.Start ? start : end;
  for (; at <= last; at = max(at + 1, hopeless)) {
    while (at < last && load<u8>(sets + load<u8>(at)) === Answer.No) at++;
    hopeless = 0;
    const answer = attempt(program, sets, start, end, at);
    if (answer === Answer.No) continue;
    store<u32>(SLOTS, at);
    return answer;
  }
  return Answer.No;
}

function allowSteps(bytes: u32): void {
  steps = (min<u32>(bytes, 1 << 24) + 16) * STEPS_PER_BYTE;
}

export function findMatches(program: Ints, sets: usize, text: usize, offsets: Ints, entries: i32, found: Bytes, answers: Bytes): void {
  for (let entry = 0; entry < entries; entry++) {
    const start = <u32>text + offsets[entry];
    const end = <u32>text + offsets[entry + 1];
    allowSteps(end - start);
    answers[entry] = <u8>search(program, sets, 0, start, end, start);
    found[entry] = <u8>(answers[entry] === Answer.Yes);
  }
}

/** Writes a group of each entry's first match to `to`, and where each ends. */
export function extractGroups(program: Ints, sets: usize, group: i32, text: usize, offsets: Ints, entries: i32, to: usize, ends: Ints, answers: Bytes): void {
  for (let entry = 0, size = 0; entry < entries; entry++) {
    const start = <u32>text + offsets[entry];
    const end = <u32>text + offsets[entry + 1];
    allowSteps(end - start);
    const answer = search(program, sets, group, start, end, start);
    const length = answer === Answer.Yes ? slot(group * 2 + 1) - slot(group * 2) : 0;
    if (length > 0) copyText(to + size, slot(group * 2), length);
    ends[entry] = size += length;
    answers[entry] = <u8>answer;
  }
}

/** Gives where the output then ends; past `limit`, with nothing written, if there is no room. */
function append(out: u32, limit: u32, from: u32, length: u32): u32 {
  if (out > limit || length > limit - out) return limit + 1;
  if (length > 0) copyText(out, from, length);
  return out + length;
}

/**
 * Replaces every match, none of which is empty. A piece of the replacement is two words: where it starts and ends
 * in `literals`, or -1 and a group. An entry for which there is no room is left unsure.
 */
export function replaceMatches(
  program: Ints,
  sets: usize,
  groups: i32,
  pieces: Ints,
  count: i32,
  literals: usize,
  text: usize,
  offsets: Ints,
  entries: i32,
  to: usize,
  room: i32,
  ends: Ints,
  answers: Bytes,
): void {
  const limit = <u32>to + room;
  for (let entry = 0, size = 0; entry < entries; entry++) {
    const start = <u32>text + offsets[entry];
    const end = <u32>text + offsets[entry + 1];
    let out = <u32>to + size;
    let at = start;
    let answer: Answer;
    allowSteps(end - start);
    while ((answer = search(program, sets, groups, start, end, at)) === Answer.Yes) {
      out = append(out, limit, at, slot(0) - at);
      for (let i = 0; i < count * 2; i += 2) {
        const isGroup = pieces[i] < 0;
        const from = isGroup ? slot(pieces[i + 1] * 2) : <u32>literals + pieces[i];
        out = append(out, limit, from, (isGroup ? slot(pieces[i + 1] * 2 + 1) : <u32>literals + pieces[i + 1]) - from);
      }
      at = slot(1);
    }
    out = append(out, limit, at, end - at);
    const isSure = answer !== Answer.Unsure && out <= limit;
    if (isSure) size = out - <u32>to;
    ends[entry] = size;
    answers[entry] = <u8>(isSure ? Answer.Yes : Answer.Unsure);
  }
}

/** Lists the rows that are not missing and whose answer is unsure, and counts them. */
export function listUnsure(answers: Bytes, nulls: Bytes | null, rows: i32, listed: Ints): i32 {
  const unsure = i8x16.splat(<i8>Answer.Unsure);
  let count = 0;
  for (let row = 0; row < rows; row += 16) count = listSixteen(i8x16.bitmask(i8x16.eq(loadLanes(answers, row), unsure)), nulls, row, rows, listed, count);
  return count;
}

/*---
title: Word count, as a script
description: The classic MapReduce program. Each reducer lists its words in order.
sample: text
roles:
  text:
    description: The column to read. Unstated, the file is read as lines.
    type: text
    lines: true
params:
  lowercase:
    description: Count "The" and "the" as one word.
    type: boolean
    default: false
  strip_punctuation:
    description: Count "end." and "end" as one word.
    type: boolean
    default: false
chart: { kind: bar, x: word, y: [count], largestFirst: true }
---*/
type Context = { params: { lowercase: boolean; strip_punctuation: boolean } };

const WORD = /[^ \t-\r]+/g;
const PUNCTUATION = /[\p{P}$+<=>^`|~]/gu;

export function map(
  row: { text: string | null },
  emit: (word: string, count: number) => void,
  { params }: Context,
) {
  let text = row.text ?? '';
  if (params.strip_punctuation) text = text.replace(PUNCTUATION, '');
  if (params.lowercase) text = text.toLowerCase();
  for (const word of text.match(WORD) ?? []) emit(word, 1);
}

// Runs before the shuffle, so that a map task sends one count for each word, not each occurrence.
export function combine(word: string, counts: Iterable<number>) {
  let total = 0;
  for (const count of counts) total += count;
  return total;
}

export function reduce(word: string, counts: Iterable<number>, emit: (row: object) => void) {
  emit({ word, count: combine(word, counts) });
}

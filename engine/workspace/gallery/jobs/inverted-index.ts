/*---
title: Inverted index
description: For each word, how many lines it is in and the first of them, as a search engine would keep.
sample: text
chart: { kind: bar, x: word, y: [lines], largestFirst: true }
---*/
import type { SparkContext } from 'stagelight';

const SHOWN = 10;

export default function main(sc: SparkContext, [path]: string[]) {
  return sc
    .textFile(path)
    .zipWithIndex()
    .flatMap(([line, i]) =>
      [...new Set(line.toLowerCase().match(/\p{L}+/gu))].map((word) => [word, i + 1] as const),
    )
    .aggregateByKey(
      { lines: 0, first: [] as number[] },
      ({ lines, first }, line) => ({
        lines: lines + 1,
        first: first.length < SHOWN ? [...first, line] : first,
      }),
      (a, b) => ({ lines: a.lines + b.lines, first: [...a.first, ...b.first].slice(0, SHOWN) }),
    )
    .sortByKey()
    .map(([word, entry]) => ({ word, ...entry }));
}

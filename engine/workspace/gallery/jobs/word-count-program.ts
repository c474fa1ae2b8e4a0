/*---
title: Word count, as a program
description: Splits lines into words, and adds up a 1 for each. It gives the hundred commonest.
sample: text
chart: { kind: bar, x: word, y: [count] }
---*/
import type { SparkContext } from 'stagelight';

export default function main(sc: SparkContext, [path]: string[]) {
  const counts = sc
    .textFile(path)
    .flatMap((line) => line.split(' '))
    .filter((word) => word !== '')
    .map((word) => [word, 1])
    .reduceByKey((a, b) => a + b);

  const commonest = counts.takeOrdered(100, ([word, count]) => [-count, word]);
  for (const [word, count] of commonest.slice(0, 10)) console.log(word, count);
  return commonest.map(([word, count]) => ({ word, count }));
}

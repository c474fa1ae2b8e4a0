/*---
title: PageRank
description: Each round joins the ranks to the cached links, which are already in the right partitions.
sample: links
params:
  rounds: { description: How often rank is passed on., type: integer, default: 10, min: 1 }
chart: { kind: bar, x: page, y: [rank] }
---*/
import type { SparkContext } from 'stagelight';

const DAMPING = 0.85;

export default function main(sc: SparkContext, [path]: string[]) {
  // The header, and links that lead nowhere, do not start with two numbers.
  const links = sc
    .textFile(path)
    .map((line) => line.split(',', 2).map(parseFloat) as [number, number])
    .filter((link) => !link.includes(NaN))
    .groupByKey()
    .setName('links')
    .cache();

  let ranks = links.mapValues(() => 1);
  for (let round = 0; round < Number(sc.params.rounds); round++) {
    ranks = links
      .join(ranks)
      .flatMap(([, [targets, rank]]) =>
        targets.map((target) => [target, rank / targets.length] as const),
      )
      .reduceByKey((a, b) => a + b)
      .mapValues((received) => 1 - DAMPING + DAMPING * received);
  }

  const best = ranks.top(20, ([, rank]) => rank);
  for (const [page, rank] of best.slice(0, 10)) console.log(page, rank.toFixed(3));
  return best.map(([page, rank]) => ({ page: `Page ${page}`, rank }));
}

/*---
title: K-means, as a program
description: A loop over cached points, with the centroids broadcast in each round. Compare it without the cache.
sample: shoppers
params:
  k: { description: How many clusters to find., type: integer, default: 3, min: 1 }
  rounds: { description: How often the centroids move., type: integer, default: 10, min: 1 }
chart: { kind: line, x: round, y: [cost] }
---*/
import type { SparkContext } from 'stagelight';

type Total = { count: number; cost: number; sums: number[] };

/** The nearest centroid's number, and the point as a total of one. */
function nearest(point: number[], centroids: number[][]) {
  let best = 0;
  let least = Infinity;
  for (let k = 0; k < centroids.length; k++) {
    const centroid = centroids[k];
    let distance = 0;
    for (let i = 0; i < point.length; i++) {
      const gap = point[i] - centroid[i];
      distance += gap * gap;
    }
    if (distance < least) {
      best = k;
      least = distance;
    }
  }
  return [best, { count: 1, cost: least, sums: point }] as [number, Total];
}

function addInto(total: Total, more: Total) {
  const { sums } = total;
  for (let i = 0; i < sums.length; i++) sums[i] += more.sums[i];
  total.count += more.count;
  total.cost += more.cost;
  return total;
}

export default function main(sc: SparkContext, [path]: string[]) {
  const { k, rounds } = sc.params as { k: number; rounds: number };
  // The first column is an id. The header, and rows with a gap, are not all numbers.
  const points = sc
    .textFile(path)
    .map((line) => line.split(',').slice(1).map(parseFloat))
    .filter((point) => !point.includes(NaN))
    .setName('points')
    .cache();

  let centroids = points.take(k);
  const costs = [];
  for (let round = 1; round <= rounds; round++) {
    const shared = sc.broadcast(centroids);
    const totals = points
      .map((point) => nearest(point, shared.value))
      .reduceByKey(addInto)
      .collectAsMap();
    centroids = centroids.map((old, i) => {
      const total = totals.get(i);
      return total?.sums.map((sum) => sum / total.count) ?? old;
    });
    costs.push({ round, cost: [...totals.values()].reduce((sum, { cost }) => sum + cost, 0) });
  }

  for (const centroid of centroids) console.log(centroid.map((x) => x.toFixed(3)).join(' '));
  return costs;
}

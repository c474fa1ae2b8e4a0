/*---
title: Sales by city and year, as a program
description: Adds up sales under a key of two parts, and counts incomplete rows in an accumulator.
sample: sales
chart: { kind: bar, x: city, y: [total], series: year, stacked: true }
---*/
import type { SparkContext } from 'stagelight';

type Sale = { date: string | null; city: string | null; price: number | null };

export default function main(sc: SparkContext, [table]: string[]) {
  const incomplete = sc.accumulator(0, 'incomplete rows');
  const totals = sc
    .table<Sale>(table)
    .flatMap(({ date, city, price }) => {
      if (date !== null && city !== null && price !== null)
        return [[[city, date.slice(0, 4)], price] as const];
      incomplete.add(1);
      return [];
    })
    .reduceByKey((a, b) => a + b)
    .sortByKey()
    .collect();

  console.log(`${totals.length} totals; ${incomplete.value} incomplete rows left out`);
  return totals.map(([[city, year], total]) => ({ city, year, total: +total.toFixed(2) }));
}

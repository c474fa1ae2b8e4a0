/*---
title: Top hosts, as a program
description: The three hosts with the most listings in each neighbourhood, by counting and then grouping.
sample: listings
chart: { kind: bar, x: neighbourhood, y: [listings], series: rank }
---*/
import type { SparkContext } from 'stagelight';

type Listing = { id: number; neighbourhood: string | null; host_id: number };

export default function main(sc: SparkContext, [table]: string[]) {
  return sc
    .table<Listing>(table)
    .map(({ id, neighbourhood, host_id }) => [id, neighbourhood, host_id])
    .distinct()
    .map(([, neighbourhood, host]) => [[neighbourhood, host], 1])
    .reduceByKey((a, b) => a + b)
    .map(([[neighbourhood, host], listings]) => [neighbourhood, { host, listings }])
    .groupByKey()
    .sortByKey()
    .flatMap(([neighbourhood, hosts]) =>
      hosts
        .sort((a, b) => b.listings - a.listings || a.host - b.host)
        .slice(0, 3)
        .map((top, i) => ({ neighbourhood, rank: i + 1, ...top })),
    );
}

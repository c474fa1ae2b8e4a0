// The types that programs import from the package.
export type { Row, SparkContext } from './library/context.ts';
export type { StorageLevel } from './library/rdd-core.ts';
export type { PairRDD, RDD } from './library/rdd.ts';
export type { Accumulator, Broadcast } from './library/shared-variables.ts';
export type { Stats } from './library/stats.ts';

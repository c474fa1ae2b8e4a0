const QUERY = `SELECT *
FROM input
LIMIT 100
`;

const SCRIPT = `// Counts the rows for each value of the first column.

/** Called for each row, which is keyed by column name. */
export function map(row, emit) {
  emit(Object.values(row)[0], 1);
}

/** Optional. Shrinks a key's values before the shuffle, and may run any number of times. */
export function combine(key, values) {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** Called once for each key, in key order. */
export function reduce(key, values, emit) {
  emit({ key, rows: combine(key, values) });
}
`;

const PROGRAM = `// Counts the words of a file.
import type { SparkContext } from 'stagelight';

export default function main(sc: SparkContext, [path]: string[]) {
  const counts = sc
    .textFile(path)
    .flatMap((line) => line.toLowerCase().match(/\\p{L}+/gu) ?? [])
    .map((word) => [word, 1])
    .reduceByKey((a, b) => a + b);
  console.log(counts.count(), 'different words');

  // The RDD or array that main returns is the result.
  const commonest = counts.top(20, ([, count]) => count);
  return commonest.map(([word, count]) => ({ word, count }));
}
`;

const PYTHON = `# Counts the words of a file.
import re
import sys

from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
sc = spark.sparkContext

counts = (
    sc.textFile(sys.argv[1])
    .flatMap(lambda line: re.findall(r"\\w+", line.lower()))
    .map(lambda word: (word, 1))
    .reduceByKey(lambda a, b: a + b)
)
print(counts.count(), "different words")

# A DataFrame that is the last expression is the result.
commonest = counts.top(20, key=lambda pair: pair[1])
spark.createDataFrame(commonest, "word string, count long")
`;

export const TEMPLATES = {
  sql: { kind: 'sql', name: 'New query', source: QUERY },
  script: { kind: 'script', name: 'New script', source: SCRIPT },
  program: { kind: 'program', name: 'New program', source: PROGRAM },
  python: { kind: 'python', name: 'New Python program', source: PYTHON },
  'k-means': { kind: 'k-means', name: 'K-means', source: '' },
} as const;

/** The kinds of job that can be begun from nothing. */
export const NEW_KINDS = ['sql', 'script', 'program', 'python'] as const;

export const newJobAddress = (kind: (typeof NEW_KINDS)[number]) =>
  kind === 'sql' ? '/jobs/new' : `/jobs/new?kind=${kind}`;

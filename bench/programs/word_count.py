"""The gallery's word-count-program, for PySpark."""

import sys

from pyspark import SparkContext

sc = SparkContext()
counts = (
    sc.textFile(sys.argv[1])
    .flatMap(lambda line: line.split(" "))
    .filter(lambda word: word != "")
    .map(lambda word: (word, 1))
    .reduceByKey(lambda a, b: a + b)
)
for word, count in counts.takeOrdered(100, lambda pair: (-pair[1], pair[0]))[:10]:
    print(word, count)

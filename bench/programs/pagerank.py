"""The gallery's pagerank, for PySpark."""

import sys

from pyspark import SparkContext

DAMPING = 0.85
ROUNDS = 10

sc = SparkContext()
links = (
    sc.textFile(sys.argv[1])
    .map(lambda line: line.split(",")[:2])
    .filter(lambda link: link[0].isdigit() and link[1].isdigit())
    .map(lambda link: (int(link[0]), int(link[1])))
    .groupByKey()
    .mapValues(list)
    .cache()
)
# Unless it is told how many, PySpark doubles the partitions in every round.
partitions = links.getNumPartitions()
ranks = links.mapValues(lambda _: 1.0)
for _ in range(ROUNDS):
    ranks = (
        links.join(ranks, partitions)
        .values()
        .flatMap(lambda pair: [(target, pair[1] / len(pair[0])) for target in pair[0]])
        .reduceByKey(lambda a, b: a + b, partitions)
        .mapValues(lambda received: 1 - DAMPING + DAMPING * received)
    )
for page, rank in ranks.top(10, key=lambda pair: pair[1]):
    print(page, f"{rank:.3f}")

"""Partitions, and the order of records, where a program does not sort."""

from operator import add

from pyspark import SparkContext

sc = SparkContext("local[3]", "order")
words = ["pear", "fig", "apple", "plum", "fig", "kiwi", "pear", "lime", "date", "fig", "yuzu"]
rdd = sc.parallelize(words)
pairs = rdd.map(lambda w: (w, len(w)))
other = sc.parallelize([("fig", "F"), ("nut", "N"), ("pear", "P"), ("fig", "G"), (None, "?")], 2)


def show(title, rdd):
    print(title, rdd.glom().collect())


for count in (1, 2, 4, 7, 13):
    show(count, sc.parallelize(range(11), count))
    show(count, sc.parallelize(list(range(11)), count))
    show(count, sc.parallelize(range(95), 3).repartition(count).mapPartitions(lambda p: [sum(p)]))
    show(count, sc.parallelize(range(11), 5).coalesce(count))
print(sc.parallelize(list(range(10_000)), 3).glom().map(len).collect())
show("reduce", pairs.reduceByKey(add))
show("group", pairs.groupByKey(2).mapValues(list))
show("groupBy", rdd.groupBy(lambda w: (len(w), w[0] < "k", None)).mapValues(list))
show("distinct", rdd.distinct())
show("floats", sc.parallelize([0.5, -1, 2**70, True, 3.25, -7]).distinct(4))
show("fold", pairs.foldByKey(1, add, 5))
show("aggregate", pairs.aggregateByKey([], lambda a, v: a.append(v) or a, add))
show("partitionBy", pairs.partitionBy(2, len))
for how in ("join", "leftOuterJoin", "rightOuterJoin", "fullOuterJoin", "subtractByKey"):
    show(how, getattr(pairs, how)(other))
    show(how, getattr(pairs.reduceByKey(add, 2), how)(other.partitionBy(2)))
show("cogroup", pairs.cogroup(other, 2).mapValues(lambda sides: [list(s) for s in sides]))
show("groupWith", other.groupWith(pairs, other).mapValues(lambda sides: [len(s) for s in sides]))
show("long records", sc.parallelize([["fig", 1, 2], ["nut", 3, 4]]).join(other))
show("union", pairs.union(other))
show("union alike", pairs.partitionBy(2).union(other.partitionBy(2)))
show("subtract", rdd.subtract(other.keys()))
show("intersection", rdd.intersection(other.keys()))
show("cartesian", sc.parallelize([1, 2, 3, 4, 5], 2).cartesian(sc.parallelize("abcde", 2)))
numbers = sc.parallelize(range(5), 1).map(abs)
show("cartesian", numbers.cartesian(numbers))
show("zip", rdd.zip(rdd.map(len)))
show("index", rdd.zipWithIndex())
show("unique id", rdd.zipWithUniqueId())
show("sort", pairs.sortByKey())
show("sort down", rdd.sortBy(len, ascending=False, numPartitions=2))
show("sort by", pairs.sortByKey(True, 1, lambda w: w[::-1]))
show("within", pairs.repartitionAndSortWithinPartitions(2))
print(sc.parallelize(range(5000)).sortBy(lambda x: x * 7919 % 5003).glom().map(len).collect())
print(rdd.countByValue(), pairs.countByKey(), pairs.reduceByKeyLocally(add), other.collectAsMap())
print(rdd.top(3, len), rdd.takeOrdered(4, len), rdd.max(len), rdd.min(len), rdd.take(5))
print(rdd.fold("-", add), rdd.aggregate("<", add, add), rdd.treeAggregate("<", add, add))
print(rdd.reduce(add), rdd.treeReduce(add), list(rdd.toLocalIterator()), pairs.lookup("fig"))
print(pairs.sortByKey().lookup("fig"), pairs.groupByKey().mapValues(len).lookup("pear"))

many = sc.parallelize(range(200), 4)
print(many.sample(False, 0.05, 7).collect(), many.sample(True, 0.05, 7).collect())
print(many.takeSample(False, 5, 1), many.takeSample(True, 5, 2), rdd.takeSample(False, 20, 3))
print([part.sum() for part in many.randomSplit([3, 1, 1], 42)], many.sample(True, 25.0, 1).sum())
print(many.keyBy(lambda x: x % 2).sampleByKey(False, {0: 0.02, 1: 0.1}, 5).values().collect())
thirds = many.map(lambda x: x / 3 + 0.1)
print(thirds.sum(), thirds.mean(), thirds.variance(), thirds.stdev(), thirds.sampleStdev())
print(thirds.stats(), thirds.histogram(3), many.histogram([0, 10, 50, 199]), many.histogram(4))

empty = sc.emptyRDD()
print(empty.getNumPartitions(), empty.collect(), empty.count(), empty.isEmpty(), empty.sum())
print(empty.union(rdd).count(), empty.join(pairs).collect(), sc.parallelize([]).sortBy(abs).take(1))
print(sc.parallelize({"a": 1, "b": 2}).collect(), sc.range(10, 0, -3).collect())

"""What functions take with them, and when."""

import enum
from collections import Counter, defaultdict, namedtuple
from dataclasses import dataclass
from operator import add

from pyspark import AccumulatorParam, SparkConf, SparkContext, StorageLevel, TaskContext

sc = SparkContext(conf=SparkConf().setMaster("local[2]").setAppName("closures"))
numbers = sc.parallelize(range(10))

limit = 2
over = numbers.filter(lambda x: x > limit)
limit = 4
print(over.collect(), over.count())
limit = 7
print(over.collect(), over.count(), over.map(str).collect())
kept = numbers.filter(lambda x: x > limit).cache()
limit = 0
print(kept.count(), kept.is_cached, kept.getStorageLevel(), kept.unpersist().is_cached)

totals, joined, chained = numbers.keyBy(lambda x: x % 2), sc.emptyRDD(), numbers
for step in range(1, 4):
    totals = totals.mapValues(lambda v: v + step).reduceByKey(add)
    joined = joined.union(numbers.filter(lambda x: x == step))
    chained = chained.map(lambda x: x + step)
print(totals.collect(), joined.collect(), chained.first())

Point = namedtuple("Point", "x y")


class Size(enum.Enum):
    SMALL = 1
    LARGE = 2


@dataclass(frozen=True, order=True)
class Item:
    name: str
    price: int

    def size(self):
        return Size.LARGE if self.price > 4 else Size.SMALL


items = sc.parallelize([Item("tea", 3), Item("rum", 9), Item("tea", 3)])
print(sorted(items.distinct().collect()), isinstance(items.first(), Item), items.max())
print(items.map(Item.size).countByValue()[Size.SMALL])
print(numbers.map(lambda x: (Point(x % 2, 0), Counter([x % 3]))).reduceByKey(add).collect())
print(numbers.map(lambda x: defaultdict(lambda: x)).map(lambda d: d["any"]).sum())


def factorial(n):
    return 1 if n < 2 else n * factorial(n - 1)


print(numbers.map(factorial).take(6))

lists = numbers.map(lambda x: [x]).persist(StorageLevel.DISK_ONLY)
print([lists.map(lambda each: each.append(0) or len(each)).sum() for _ in range(2)])


class Union(AccumulatorParam):
    def zero(self, value):
        return set()

    def addInPlace(self, a, b):
        return a | b


seen, calls = sc.accumulator({99}, Union()), sc.accumulator(0)


def visit(x):
    global calls
    calls += 1
    seen.add({x % 3})
    return x


visited = numbers.map(visit).cache()
print(calls.value, visited.first(), calls.value, visited.count(), visited.count(), calls.value)
shuffled = numbers.map(visit).groupBy(lambda x: x % 2)
print(shuffled.count(), shuffled.count(), calls, sorted(seen.value))

table = {1: "one"}
shared = sc.broadcast(table)
table[2] = "two"
named = numbers.map(lambda x, shared=shared: shared.value.get(x)).filter(bool).groupBy(len)
shared.unpersist()
print(shared.value)
del shared
print(named.mapValues(list).collect())
print(numbers.map(lambda _: TaskContext.get().partitionId()).collect(), TaskContext.get())
print(sc.parallelize(["b", "a"], 1).pipe("/usr/bin/sort").collect())
print(sc.appName, sc.master, sc.defaultParallelism, sc.getConf().get("spark.app.name"), sc)

for attempt in (
    lambda: numbers.map(lambda x: 1 / x).collect(),
    lambda: numbers.map(lambda x: next(iter([]))).collect(),
    lambda: numbers.filter(lambda x: next(iter([]))).count(),
    lambda: numbers.mapPartitions(lambda p: next(iter([]))).count(),
    lambda: numbers.keyBy(bool).reduceByKey(lambda a, b: next(iter([]))).count(),
    lambda: numbers.reduce(lambda a, b: next(iter([]))),
    lambda: numbers.takeOrdered(2, lambda x: next(iter([]))),
    lambda: numbers.foreach(lambda x: next(iter([]))),
    lambda: numbers.map(lambda x: numbers.count()).collect(),
    lambda: numbers.map(lambda x: calls.value).collect(),
    lambda: numbers.zip(over.filter(bool)).collect(),
    lambda: sc.textFile("no-such-file").count(),
    lambda: sc.emptyRDD().first(),
    lambda: SparkContext(),
):
    try:
        print("gave", attempt())
    except Exception:
        print("failed")
print(numbers.count())

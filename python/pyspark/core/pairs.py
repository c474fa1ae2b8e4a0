"""Methods on one RDD of keys and values, and those that make keys on their way."""

from __future__ import annotations

import copy
import heapq
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count, repeat
from operator import iadd, itemgetter
from typing import TYPE_CHECKING, Any, cast

from pyspark import _engine
from pyspark.core.lineage import Function, Merge, lazily
from pyspark.core.sampling import Sampling, partition_random
from pyspark.errors import warn_of_difference
from pyspark.resultiterable import ResultIterable
from pyspark.taskcontext import TaskContext
from pyspark.worker import grouping
from pyspark.worker.buckets import Partitioner, Writes, portable_hash, write_pairs
from pyspark.worker.grouping import Fold, Table
from pyspark.worker.sorting import sort

if TYPE_CHECKING:
    from pyspark.rdd import RDD

Place = Callable[[Any], int]

_SAMPLED_FOR_EACH_RANGE = 20


def _copier(zero: Any) -> Callable[[], Any]:
    """Each key starts from a zero of its own, unless nothing in it can change."""
    items = zero if type(zero) is tuple else (zero,)
    if all(type(item) in (int, float, str, bool, type(None)) for item in items):
        return lambda: zero
    if type(zero) in (list, set, dict) and not zero:
        return cast("Callable[[], Any]", type(zero))
    return lambda: copy.deepcopy(zero)


def _groups(table: Table) -> Iterable[Any]:
    return zip(table, map(ResultIterable, table.values()))


class Pairs(Sampling):
    def keys(self) -> RDD:
        return self._then(lambda _, pairs: map(itemgetter(0), pairs))

    def values(self) -> RDD:
        return self._then(lambda _, pairs: map(itemgetter(1), pairs))

    def mapValues(self, f: Function) -> RDD:
        return self._then(lambda _, pairs: ((x[0], f(x[1])) for x in pairs), True)

    def flatMapValues(self, f: Function) -> RDD:
        return self._then(lambda _, pairs: ((x[0], y) for x in pairs for y in f(x[1])), True)

    def collectAsMap(self) -> dict[Any, Any]:
        return dict(self.collect())

    def countByKey(self) -> dict[Any, int]:
        return self.keys().countByValue()

    def lookup(self, key: Any) -> list[Any]:
        partitions = [self.partitioner(key)] if self.partitioner else None
        return self._run(lambda pairs: (x[1] for x in pairs if x[0] == key), partitions)

    def reduceByKeyLocally(self, func: Merge) -> dict[Any, Any]:
        fold = grouping.reducing(func)

        def reduce(pairs: Iterable[Any]) -> Table:
            table: Table = {}
            fold(table, pairs)
            return table

        return reduce(self._run(lambda pairs: reduce(pairs).items()))

    def partitionBy(self, numPartitions: int | None, partitionFunc: Place = portable_hash) -> RDD:
        by = Partitioner(self._default_partitions(numPartitions), partitionFunc)
        if self.partitioner == by:
            return cast("RDD", self)
        return self._shuffled(by.numPartitions, lambda pairs: write_pairs(pairs, by), by)

    def _by_key(
        self,
        fold: Fold,
        merge: Fold,
        partitions: int | None,
        place: Place,
        records: Callable[[Table], Iterable[Any]] = dict.items,
    ) -> RDD:
        """`fold` takes values into a table, and `merge` takes in what other tables hold."""
        by = Partitioner(self._default_partitions(partitions), place)

        def write(pairs: Iterator[Any]) -> Writes:
            for table in grouping.partial_tables(pairs, fold):
                yield from write_pairs(table.items(), by)

        is_placed = self.partitioner == by
        combines = not is_placed and _engine.start["combine"]
        take_in = merge if combines else fold

        def finish(_: int, pairs: Iterator[Any]) -> Iterator[Any]:
            tables = grouping.whole_tables([(pairs, take_in)], merge)
            return chain.from_iterable(map(records, tables))

        if is_placed:
            return self._then(finish, True)
        shuffled = (
            self._shuffled(by.numPartitions, write, by) if combines else self.partitionBy(*by)
        )
        return shuffled._then(finish, True, shown=False)

    def combineByKey(
        self,
        createCombiner: Function,
        mergeValue: Merge,
        mergeCombiners: Merge,
        numPartitions: int | None = None,
        partitionFunc: Place = portable_hash,
    ) -> RDD:
        fold = grouping.combining(createCombiner, mergeValue)
        return self._by_key(fold, grouping.reducing(mergeCombiners), numPartitions, partitionFunc)

    def reduceByKey(
        self, func: Merge, numPartitions: int | None = None, partitionFunc: Place = portable_hash
    ) -> RDD:
        fold = grouping.reducing(func)
        return self._by_key(fold, fold, numPartitions, partitionFunc)

    def aggregateByKey(
        self,
        zeroValue: Any,
        seqFunc: Merge,
        combFunc: Merge,
        numPartitions: int | None = None,
        partitionFunc: Place = portable_hash,
    ) -> RDD:
        zero = _copier(zeroValue)
        return self.combineByKey(
            lambda value: seqFunc(zero(), value), seqFunc, combFunc, numPartitions, partitionFunc
        )

    def foldByKey(
        self,
        zeroValue: Any,
        func: Merge,
        numPartitions: int | None = None,
        partitionFunc: Place = portable_hash,
    ) -> RDD:
        return self.aggregateByKey(zeroValue, func, func, numPartitions, partitionFunc)

    def groupByKey(
        self, numPartitions: int | None = None, partitionFunc: Place = portable_hash
    ) -> RDD:
        merge = grouping.reducing(iadd)
        return self._by_key(grouping.listing, merge, numPartitions, partitionFunc, _groups)

    def groupBy(
        self, f: Function, numPartitions: int | None = None, partitionFunc: Place = portable_hash
    ) -> RDD:
        return self._keyed(f).groupByKey(numPartitions, partitionFunc)

    def _keyed(self, f: Function) -> RDD:
        return self._then(lambda _, records: ((f(x), x) for x in records), shown=False)

    def _as_keys(self) -> RDD:
        return self._then(lambda _, records: zip(records, repeat(None)), shown=False)

    def distinct(self, numPartitions: int | None = None) -> RDD:
        fold = grouping.replacing
        unique = self._as_keys()._by_key(fold, fold, numPartitions, portable_hash, dict.keys)
        unique.partitioner = None
        return unique

    def countApproxDistinct(self, relativeSD: float = 0.05) -> int:
        warn_of_difference("countApproxDistinct is exact here, where Spark estimates.")
        return self.distinct().count()

    def _sorted_within(self, keyfunc: Function | None, ascending: bool, shown: bool) -> RDD:
        key = (lambda pair: keyfunc(pair[0])) if keyfunc else itemgetter(0)
        return self._then(lambda _, pairs: lazily(sort, pairs, key, not ascending), True, shown)

    def repartitionAndSortWithinPartitions(
        self,
        numPartitions: int | None = None,
        partitionFunc: Place = portable_hash,
        ascending: bool = True,
        keyfunc: Function | None = None,
    ) -> RDD:
        placed = self.partitionBy(numPartitions, partitionFunc)
        return placed._sorted_within(keyfunc, ascending, shown=placed is self)

    def sortByKey(
        self,
        ascending: bool | None = True,
        numPartitions: int | None = None,
        keyfunc: Function | None = None,
    ) -> RDD:
        ranges = self._default_partitions(numPartitions)
        if ranges == 1:
            whole = self.coalesce(1) if self.getNumPartitions() > 1 else self
            return whole._sorted_within(keyfunc, bool(ascending), shown=whole is self)
        keys = self._sample_keys(ranges * _SAMPLED_FOR_EACH_RANGE)
        keys = sorted(map(keyfunc, keys) if keyfunc else keys)
        bounds = [keys[len(keys) * i // ranges] for i in range(1, ranges)] if keys else []

        def place(key: Any) -> int:
            index = bisect_left(bounds, keyfunc(key) if keyfunc else key)
            return index if ascending else ranges - 1 - index

        return self.partitionBy(ranges, place)._sorted_within(keyfunc, bool(ascending), False)

    def _sample_keys(self, wanted: int) -> list[Any]:
        """What `sample(False, wanted / count(), 1)` picks, in one job where that takes two.

        The rate is not known until all is counted, so each task keeps its keys of the lowest draws.
        """

        def lowest(pairs: Iterator[Any]) -> tuple[list[Any], int]:
            context = TaskContext.get()
            draws = iter(partition_random(1, context.partitionId() if context else 0).random, None)
            counter = count()
            drawn = zip(draws, map(itemgetter(0), pairs), counter)
            return heapq.nsmallest(2 * wanted, drawn, itemgetter(0)), next(counter)

        results = self._each(lowest)
        rate = wanted / max(1, sum(total for _, total in results))
        return [key for kept, _ in results for draw, key, _ in kept if draw < rate]

    def sortBy(
        self, keyfunc: Function, ascending: bool = True, numPartitions: int | None = None
    ) -> RDD:
        pairs = self._keyed(keyfunc).sortByKey(ascending, numPartitions)
        return pairs._then(lambda _, pairs: map(itemgetter(1), pairs), shown=False)

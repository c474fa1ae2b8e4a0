"""Actions. Each reduces partitions apart, and then their results in the order of the partitions."""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import chain, islice
from typing import Any

from pyspark.core.lineage import Function, Merge
from pyspark.core.transformations import Transformations, count_of
from pyspark.errors import PySparkValueError

_SCALE_UP = 4


class Actions(Transformations):
    def collect(self) -> list[Any]:
        return self._run(iter, step=self._fixed_step())

    def toLocalIterator(self, prefetchPartitions: bool = False) -> Iterator[Any]:
        step = self._fixed_step()
        return chain.from_iterable(self._run(iter, [i], step) for i in range(step.partitions))

    def count(self) -> int:
        return sum(self._each(count_of))

    def countApprox(self, timeout: int, confidence: float = 0.95) -> int:
        return self.count()

    def take(self, num: int) -> list[Any]:
        taken: list[Any] = []
        total, read = self.getNumPartitions(), 0
        while len(taken) < num and read < total:
            # One partition, and then as many as those so far suggest, with half again to spare.
            likely = int(1.5 * num * read / len(taken)) - read if taken else read * _SCALE_UP
            more = max(1, min(likely, read * _SCALE_UP))
            taken += self._first_of_each(num - len(taken), range(read, min(read + more, total)))
            read += more
        return taken[:num]

    def _first_of_each(self, count: int, partitions: range) -> list[Any]:
        return self._run(lambda records: islice(records, count), partitions)

    def first(self) -> Any:
        for record in self.take(1):
            return record
        raise PySparkValueError("RDD is empty")

    def isEmpty(self) -> bool:
        return not self.take(1)

    def foreach(self, f: Function) -> None:
        def visit(records: Iterator[Any]) -> None:
            for record in records:
                f(record)

        self._each(visit)

    def foreachPartition(self, f: Function) -> None:
        def visit(records: Iterator[Any]) -> None:
            result = f(records)
            # A generator does its work only when it is read.
            if isinstance(result, Iterator):
                count_of(result)

        self._each(visit)

    def _of_some(self, function: Callable[[Any], Any]) -> Any:
        """For a function of one record or more, which also serves for the partitions' results."""

        def apply(records: Iterator[Any]) -> list[Any]:
            return [function(chain([first], records)) for first in islice(records, 1)]

        results = self._run(apply)
        if not results:
            raise PySparkValueError("Can not reduce() empty RDD")
        return function(results)

    def reduce(self, f: Merge) -> Any:
        return self._of_some(lambda records: reduce(f, records))

    def treeReduce(self, f: Merge, depth: int = 2) -> Any:
        return self.reduce(f)

    def max(self, key: Function | None = None) -> Any:
        return self._of_some(lambda records: max(records, key=key))

    def min(self, key: Function | None = None) -> Any:
        return self._of_some(lambda records: min(records, key=key))

    def fold(self, zeroValue: Any, op: Merge) -> Any:
        return self.aggregate(zeroValue, op, op)

    def aggregate(self, zeroValue: Any, seqOp: Merge, combOp: Merge) -> Any:
        # Each task unpickles a zero of its own.
        results = self._each(lambda records: reduce(seqOp, records, zeroValue))
        return reduce(combOp, results, zeroValue)

    def treeAggregate(self, zeroValue: Any, seqOp: Merge, combOp: Merge, depth: int = 2) -> Any:
        results = self._each(lambda records: reduce(seqOp, records, zeroValue))
        return reduce(combOp, results) if results else zeroValue

    def countByValue(self) -> dict[Any, int]:
        counts: dict[Any, int] = defaultdict(int)
        for value, count in self._run(lambda records: Counter(records).items()):
            counts[value] += count
        return counts

    def top(self, num: int, key: Function | None = None) -> list[Any]:
        best = self._run(lambda records: heapq.nlargest(num, records, key))
        return heapq.nlargest(num, best, key)

    def takeOrdered(self, num: int, key: Function | None = None) -> list[Any]:
        if num < 0:
            raise PySparkValueError(f"takeOrdered cannot take {num} records.")
        best = self._run(lambda records: heapq.nsmallest(num, records, key))
        return heapq.nsmallest(num, best, key)

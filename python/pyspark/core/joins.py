"""Methods on several RDDs by key. All are a cogroup, and differ in what they make of its table."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

from pyspark import _engine, _pickling
from pyspark.core import steps
from pyspark.core.pairs import Pairs
from pyspark.core.transformations import shared_partitioner
from pyspark.resultiterable import ResultIterable
from pyspark.worker import grouping
from pyspark.worker.buckets import Partitioner, portable_hash, write_pairs
from pyspark.worker.grouping import Table

if TYPE_CHECKING:
    from pyspark.rdd import RDD


def _joined(keep_left: bool, keep_right: bool) -> Callable[[Table], Iterable[Any]]:
    no_left, no_right = (None,) * keep_right, (None,) * keep_left
    return lambda table: (
        (key, (left, right))
        for key, (lefts, rights) in table.items()
        for left in lefts or no_left
        for right in rights or no_right
    )


def _groups(table: Table) -> Iterable[Any]:
    return ((key, tuple(map(ResultIterable, sides))) for key, sides in table.items())


def _unmatched(table: Table) -> Iterable[Any]:
    return ((key, left) for key, (lefts, rights) in table.items() if not rights for left in lefts)


class Joins(Pairs):
    def _placed(self, by: Partitioner) -> RDD:
        if self.partitioner == by:
            return self._new(self._fresh_step(), by, [self])
        # As in PySpark, a record may be longer than a pair, and the rest of it is dropped.
        return self._shuffled(
            by.numPartitions, lambda records: write_pairs(((x[0], x[1]) for x in records), by), by
        )

    def _cogrouped(
        self,
        others: Sequence[Joins],
        partitions: int | None,
        records: Callable[[Table], Iterable[Any]],
        keyed: bool = True,
    ) -> RDD:
        rdds = [self, *others]
        shared = shared_partitioner(rdds)
        usual = shared.numPartitions if shared else sum(rdd.getNumPartitions() for rdd in rdds)
        by = Partitioner(self._default_partitions(partitions, usual), portable_hash)

        def cogroup(_: int, *sides: Iterator[Any]) -> Iterator[Any]:
            inputs = [(side, grouping.listing_side(i, len(sides))) for i, side in enumerate(sides)]
            tables = grouping.whole_tables(inputs, grouping.reducing(grouping.extend_sides))
            return chain.from_iterable(map(records, tables))

        placed = [rdd._placed(by) for rdd in rdds]
        parents = [rdd._fixed_step() for rdd in placed]
        step = steps.narrow(_engine.call_site(), parents, _pickling.capture(cogroup))
        return self._new(step, by if keyed else None, placed)

    def cogroup(self, other: RDD, numPartitions: int | None = None) -> RDD:
        return self._cogrouped([other], numPartitions, _groups)

    def groupWith(self, other: RDD, *others: RDD) -> RDD:
        return self._cogrouped([other, *others], None, _groups)

    def join(self, other: RDD, numPartitions: int | None = None) -> RDD:
        return self._cogrouped([other], numPartitions, _joined(False, False))

    def leftOuterJoin(self, other: RDD, numPartitions: int | None = None) -> RDD:
        return self._cogrouped([other], numPartitions, _joined(True, False))

    def rightOuterJoin(self, other: RDD, numPartitions: int | None = None) -> RDD:
        return self._cogrouped([other], numPartitions, _joined(False, True))

    def fullOuterJoin(self, other: RDD, numPartitions: int | None = None) -> RDD:
        return self._cogrouped([other], numPartitions, _joined(True, True))

    def subtractByKey(self, other: RDD, numPartitions: int | None = None) -> RDD:
        return self._cogrouped([other], numPartitions, _unmatched)

    def subtract(self, other: RDD, numPartitions: int | None = None) -> RDD:
        return self._as_keys()._cogrouped(
            [other._as_keys()],
            numPartitions,
            lambda table: (key for key, _ in _unmatched(table)),
            keyed=False,
        )

    def intersection(self, other: RDD) -> RDD:
        return self._as_keys()._cogrouped(
            [other._as_keys()],
            None,
            lambda table: (key for key, sides in table.items() if all(sides)),
            keyed=False,
        )

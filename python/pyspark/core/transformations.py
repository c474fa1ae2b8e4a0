"""Transformations that need no keys.

A user's function is called from a generator, not by `map` or `filter`: those would take a
StopIteration from it for the end of the partition.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain, count, islice, product, repeat, zip_longest
from typing import TYPE_CHECKING, Any

from pyspark import _engine, _pickling
from pyspark.core import steps
from pyspark.core.lineage import Function, Lineage, Transform, lazily, partition_count
from pyspark.core.steps import Step
from pyspark.errors import PySparkValueError
from pyspark.worker import buckets
from pyspark.worker.buckets import Partitioner

if TYPE_CHECKING:
    from pyspark.rdd import RDD


def count_of(records: Iterator[Any]) -> int:
    return sum(1 for _ in records)


def shared_partitioner(rdds: Sequence[Lineage]) -> Partitioner | None:
    first = rdds[0].partitioner
    return first if all(rdd.partitioner == first for rdd in rdds) else None


def _concatenate(_: int, *partitions: Iterator[Any]) -> Iterator[Any]:
    return partitions[0] if len(partitions) == 1 else chain(*partitions)


def _zip(_: int, left: Iterator[Any], right: Iterator[Any]) -> Iterator[Any]:
    absent = object()
    for pair in zip_longest(left, right, fillvalue=absent):
        if pair[0] is absent or pair[1] is absent:
            raise PySparkValueError("zip needs as many records on each side, in every partition.")
        yield pair


def _blocks(records: Iterator[Any], length: int | None) -> Iterator[list[Any]]:
    """PySpark pairs records a pickled batch at a time, and that shows in the order of the pairs."""
    for each in repeat(length) if length else (1 << min(power, 13) for power in count()):
        if not (block := list(islice(records, each))):
            return
        yield block


class Transformations(Lineage):
    def map(self, f: Function, preservesPartitioning: bool = False) -> RDD:
        return self._then(lambda _, records: (f(x) for x in records), preservesPartitioning)

    def flatMap(self, f: Function, preservesPartitioning: bool = False) -> RDD:
        return self._then(
            lambda _, records: chain.from_iterable(f(x) for x in records), preservesPartitioning
        )

    def filter(self, f: Function) -> RDD:
        return self._then(lambda _, records: (x for x in records if f(x)), True)

    def mapPartitions(self, f: Function, preservesPartitioning: bool = False) -> RDD:
        return self._then(lambda _, records: lazily(f, records), preservesPartitioning)

    def mapPartitionsWithIndex(self, f: Transform, preservesPartitioning: bool = False) -> RDD:
        return self._then(lambda index, records: lazily(f, index, records), preservesPartitioning)

    mapPartitionsWithSplit = mapPartitionsWithIndex

    def glom(self) -> RDD:
        return self.mapPartitions(lambda records: [list(records)])

    def keyBy(self, f: Function) -> RDD:
        return self._then(lambda _, records: ((f(x), x) for x in records))

    def pipe(self, command: str, env: dict[str, str] | None = None, checkCode: bool = False) -> RDD:
        from pyspark.worker.piping import pipe

        return self._then(lambda _, records: pipe(records, command, env or {}, checkCode))

    def zipWithIndex(self) -> RDD:
        before_last = range(self.getNumPartitions() - 1)
        counts = self._run(lambda records: [count_of(records)], before_last) if before_last else []
        starts = [0, *accumulate(counts)]
        return self._then(lambda index, records: zip(records, count(starts[index])))

    def zipWithUniqueId(self) -> RDD:
        stride = self.getNumPartitions()
        return self._then(lambda index, records: zip(records, count(index, stride)))

    def _combined(
        self,
        rdds: Sequence[Lineage],
        function: Callable[..., Iterable[Any]],
        reads: Sequence[Sequence[tuple[Step, int]]] | None = None,
        partitioner: Partitioner | None = None,
    ) -> RDD:
        parents = [rdd._fixed_step() for rdd in rdds]
        step = steps.narrow(_engine.call_site(), parents, _pickling.capture(function), reads)
        return self._new(step, partitioner, rdds)

    def _places(self) -> list[tuple[Step, int]]:
        step = self._fixed_step()
        return [(step, index) for index in range(step.partitions)]

    def _union(self, rdds: Sequence[Transformations]) -> RDD:
        if partitioner := shared_partitioner(rdds):
            return self._combined(rdds, _concatenate, None, partitioner)
        return self._combined(rdds, _concatenate, [[at] for rdd in rdds for at in rdd._places()])

    def union(self, other: RDD) -> RDD:
        return self._union([self, other])

    def __add__(self, other: RDD) -> RDD:
        return self.union(other) if isinstance(other, Lineage) else NotImplemented

    def zip(self, other: RDD) -> RDD:
        if self.getNumPartitions() != other.getNumPartitions():
            raise PySparkValueError("zip needs two RDDs with the same number of partitions.")
        return self._combined([self, other], _zip)

    def cartesian(self, other: RDD) -> RDD:
        left_length, right_length = self._batch, other._batch

        def pair(_: int, left: Iterator[Any], right: Iterator[Any]) -> Iterator[Any]:
            rights = list(_blocks(right, right_length))
            for block in _blocks(left, left_length):
                for others in rights:
                    yield from product(block, others)

        return self._combined([self, other], pair, list(product(self._places(), other._places())))

    def coalesce(self, numPartitions: int, shuffle: bool = False) -> RDD:
        wanted = partition_count(numPartitions)
        if shuffle:
            return self._shuffled(wanted, lambda records: buckets.write_evenly(records, wanted))
        places = self._places()
        made, had = min(wanted, len(places)), len(places)
        reads = [places[i * had // made : (i + 1) * had // made] for i in range(made)]
        return self._combined([self], _concatenate, reads)

    def repartition(self, numPartitions: int) -> RDD:
        return self.coalesce(numPartitions, shuffle=True)

"""Writing a partition to a shuffle's buckets. Records go where Spark would put them."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from pyspark import _pickling
from pyspark.taskcontext import TaskContext
from pyspark.worker import task as tasks
from pyspark.worker.sizes import size_of

#: A bucket, a chunk, and how many records that has.
Writes = Iterator[tuple[int, bytes, int]]

_MOST_HELD = 1 << 17
_HELD_FOR_EACH_BUCKET = 1 << 10


def portable_hash(x: Any) -> int:
    """The same in every process, as Python's own hash of None is not."""
    if x is None:
        return 0
    if not isinstance(x, tuple):
        return hash(x)
    mixed = 0x345678
    for item in x:
        part = hash(item) if type(item) is str or type(item) is int else portable_hash(item)
        mixed = (mixed ^ part) * 1000003 & sys.maxsize
    return mixed ^ len(x)


class Partitioner(NamedTuple):
    numPartitions: int
    partitionFunc: Callable[[Any], int]

    def __call__(self, key: Any) -> int:
        return self.partitionFunc(key) % self.numPartitions


def _split(pairs: Iterable[Any], by: Partitioner) -> list[tuple[list[Any], list[Any]]]:
    count, place = by
    buckets: list[tuple[list[Any], list[Any]]] = [([], []) for _ in range(count)]
    plain = (str, int) if place is portable_hash else ()
    for key, value in pairs:
        keys, values = buckets[(hash(key) if type(key) in plain else place(key)) % count]
        keys.append(key)
        values.append(value)
    return buckets


def write_pairs(pairs: Iterable[Any], by: Partitioner) -> Writes:
    pairs = iter(pairs)
    budget = tasks.current().budget
    chunks = _pickling.PairChunks()
    length = 256
    while True:
        buckets = _split(islice(pairs, length), by)
        for bucket, (keys, values) in enumerate(buckets):
            for chunk, rows in chunks(keys, values):
                yield bucket, chunk, rows
        if sum(len(keys) for keys, _ in buckets) < length:
            return
        keys, values = max(buckets, key=lambda bucket: len(bucket[0]))
        fitting = budget * len(keys) // (size_of(keys) + size_of(values))
        length = max(1, min(fitting // 2, _MOST_HELD, _HELD_FOR_EACH_BUCKET * len(buckets)))


def write_evenly(records: Iterator[Any], count: int) -> Writes:
    """Deals records out ten at a time, from a bucket that the partition's index picks."""
    context = TaskContext.get()
    first = _first_bucket(context.partitionId() if context else 0, count) + 1
    budget = tasks.current().budget
    hands = count
    while held := list(islice(records, 10 * hands)):
        for turn in range(count):
            starts = range(10 * turn, len(held), 10 * count)
            share = [record for start in starts for record in held[start : start + 10]]
            for chunk, rows in _pickling.chunks(share):
                yield (first + turn) % count, chunk, rows
        fitting = min(budget * len(held) // size_of(held) // 2, _MOST_HELD)
        hands = count * max(1, fitting // (10 * count))


def _murmur3(data: bytes, seed: int) -> int:
    """For a whole number of words."""
    word = 0xFFFFFFFF

    def rotate(bits: int, by: int) -> int:
        return ((bits & word) << by | (bits & word) >> 32 - by) & word

    state = seed
    for at in range(0, len(data), 4):
        block = rotate(int.from_bytes(data[at : at + 4], "little") * 0xCC9E2D51, 15) * 0x1B873593
        state = rotate(state ^ block, 13) * 5 + 0xE6546B64 & word
    state ^= len(data)
    state = (state ^ state >> 16) * 0x85EBCA6B & word
    state = (state ^ state >> 13) * 0xC2B2AE35 & word
    return state ^ state >> 16


def _first_bucket(partition: int, count: int) -> int:
    """The first draw of Spark's xorshift generator, seeded with the partition's index."""
    seed = partition.to_bytes(8, "big")
    low = _murmur3(seed, 0x3C074A61)
    state = _murmur3(seed, low) << 32 | low
    state ^= state << 21 & (1 << 64) - 1
    state ^= state >> 35
    draw = (state ^ state << 4) & (1 << 31) - 1
    return draw * count >> 31 if count & count - 1 == 0 else draw % count

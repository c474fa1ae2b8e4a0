"""Combining values by key, within a task's memory.

A table is a dict, so keys come out in the order in which they were first seen, as in PySpark.
A *fold* adds pairs to a table. Its loop is where a job spends its time, so each kind has its own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from operator import itemgetter
from typing import Any

from pyspark.worker import task as tasks
from pyspark.worker.sizes import Portions

Table = dict[Any, Any]
#: Gives how many pairs it took.
Fold = Callable[[Table, Iterable[Any]], int]

_RUNS = 16
_MOST_SPLITS = 4


def reducing(merge: Callable[[Any, Any], Any]) -> Fold:
    def fold(table: Table, pairs: Iterable[Any]) -> int:
        get, absent, merged, before = table.get, object(), 0, len(table)
        for key, value in pairs:
            old = get(key, absent)
            if old is absent:
                table[key] = value
            else:
                table[key] = merge(old, value)
                merged += 1
        return merged + len(table) - before

    return fold


def combining(create: Callable[[Any], Any], merge: Callable[[Any, Any], Any]) -> Fold:
    def fold(table: Table, pairs: Iterable[Any]) -> int:
        get, absent, taken = table.get, object(), 0
        for key, value in pairs:
            old = get(key, absent)
            table[key] = create(value) if old is absent else merge(old, value)
            taken += 1
        return taken

    return fold


def replacing(table: Table, pairs: Iterable[Any]) -> int:
    counter = count()
    table.update(map(itemgetter(0), zip(pairs, counter)))
    return next(counter)


def listing(table: Table, pairs: Iterable[Any]) -> int:
    get, taken = table.get, 0
    for key, value in pairs:
        values = get(key)
        if values is None:
            table[key] = [value]
        else:
            values.append(value)
        taken += 1
    return taken


def listing_side(side: int, sides: int) -> Fold:
    """For a table with a list of values from each of several RDDs."""

    def fold(table: Table, pairs: Iterable[Any]) -> int:
        get, taken = table.get, 0
        for pair in pairs:
            lists = get(pair[0])
            if lists is None:
                lists = table[pair[0]] = ([], []) if sides == 2 else [[] for _ in range(sides)]
            lists[side].append(pair[1])
            taken += 1
        return taken

    return fold


def extend_sides(lists: Any, more: Any) -> Any:
    for values, others in zip(lists, more):
        values += others
    return lists


def partial_tables(pairs: Iterator[Any], fold: Fold) -> Iterator[Table]:
    """Before a shuffle: gives up its table whenever that is full, so a key may come again."""
    task = tasks.current()
    counts = task.combiner = {"rowsIn": 0, "rowsOut": 0}
    portions = Portions(task.budget)
    table: Table = {}
    for portion in portions.of(pairs):
        counts["rowsIn"] += fold(table, portion)
        if portions.is_full(table.items()):
            counts["rowsOut"] += len(table)
            yield table
            table.clear()
    counts["rowsOut"] += len(table)
    yield table


def whole_tables(
    inputs: list[tuple[Iterator[Any], Fold]], merge: Fold, splits: int = 0
) -> Iterator[Table]:
    """Gives each key once. A full table is spilled to runs by hash, and `merge` folds each run."""
    task = tasks.current()
    portions = Portions(task.budget)
    table: Table = {}
    runs: list[int] = []

    def spill() -> None:
        shares: list[list[Any]] = [[] for _ in runs]
        for key in table:
            shares[hash((splits, key)) // 7 % _RUNS].append(key)
        for run, keys in zip(runs, shares):
            task.spill(run, zip(keys, map(table.pop, keys)))
        table.clear()

    for pairs, fold in inputs:
        for portion in portions.of(pairs):
            fold(table, portion)
            if portions.is_full(table.items()) and len(table) > 1 and splits < _MOST_SPLITS:
                runs = runs or [task.new_run() for _ in range(_RUNS)]
                spill()
    if not runs:
        yield table
        return
    spill()
    for run in runs:
        yield from whole_tables([(task.unspill(run), merge)], merge, splits + 1)

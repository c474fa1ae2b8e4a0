"""A stable sort within a task's memory."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator
from typing import Any

from pyspark.worker import task as tasks
from pyspark.worker.sizes import Portions


def sort(records: Iterator[Any], key: Callable[[Any], Any], reverse: bool) -> Iterator[Any]:
    task = tasks.current()
    portions = Portions(task.budget)
    held: list[Any] = []
    runs: list[int] = []
    for portion in portions.of(records):
        held += portion
        if portions.is_full(held):
            held.sort(key=key, reverse=reverse)
            runs.append(task.new_run())
            task.spill(runs[-1], held)
            held.clear()
    held.sort(key=key, reverse=reverse)
    if not runs:
        return iter(held)
    return iter(heapq.merge(*map(task.unspill, runs), held, key=key, reverse=reverse))

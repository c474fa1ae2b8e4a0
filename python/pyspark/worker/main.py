"""A worker: runs one task after another until the engine ends it."""

from __future__ import annotations

import gc
import io
import json
import sys
from collections import deque
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

from pyspark import _pickling, accumulators, broadcast
from pyspark._channel import Channel
from pyspark.taskcontext import TaskContext
from pyspark.worker import task as tasks
from pyspark.worker.task import Task, records_of

#: Each step nests an iterator in the last, on the stack. After this many, records are set down.
_DEEPEST = 100

_FORMATS: dict[str, Callable[[Iterator[bytes]], Iterator[Any]]] = {
    "lines": lambda pieces: chain.from_iterable(
        piece.decode("utf-8", "replace").split("\n") for piece in pieces
    ),
    "files": lambda parts: ((name.decode(), content) for name, content in zip(parts, parts)),
    "chunks": records_of,
    "columns": lambda pieces: pieces,
    "objects": lambda pieces: chain.from_iterable(map(json.loads, pieces)),
}


class _Printed(io.RawIOBase):
    """As on Spark, all that tasks print goes to the program's standard error."""

    name = "<stderr>"

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 2

    def write(self, data: Any) -> int:
        if tasks.running:
            text = bytes(data).decode("utf-8", "replace")
            tasks.running.send({"op": "print", "stream": "stderr", "text": text})
        return len(data)


def serve(channel: Channel) -> None:
    printed = io.TextIOWrapper(_Printed(), "utf-8", "backslashreplace", line_buffering=True)
    sys.stdout = sys.stderr = printed
    # Records are many small containers and seldom cycles. By default, a table of groups would be
    # searched for cycles again and again as it grows.
    gc.freeze()
    gc.set_threshold(20_000, 200, 20)
    while True:
        try:
            start, functions = channel.receive()
        except EOFError:
            return
        task = tasks.running = Task(channel, start["memoryBytes"])
        try:
            _run(task, start, functions)
            parts = accumulators.take_updates()
            last = {"op": "done", "combiner": task.combiner} if task.combiner else {"op": "done"}
        except BaseException as error:
            from pyspark._tracebacks import failure_of

            accumulators.discard_updates()
            last, parts = failure_of(error), []
        printed.flush()
        tasks.running = None
        task.send(last, *parts)


def _run(task: Task, start: dict[str, Any], parts: list[bytes]) -> None:
    """`start["recipe"]` lists each partition after those that it is made from."""
    broadcast.keep_only(start["broadcasts"])
    partition = start["recipe"][-1]["partition"]
    TaskContext._current = TaskContext(start["stage"], partition, start["attempt"])
    write, *functions = map(_pickling.restore, parts)
    function_of = dict(zip(start["steps"], functions))
    begun: list[Iterator[Any]] = []
    kept: set[tuple[int, int]] = set()
    stack: list[tuple[Iterator[Any], int]] = []
    for node in start["recipe"]:
        if "input" in node:
            pieces = task.pieces({"op": "read", "input": node["input"]})
            records, depth = _FORMATS[node["format"]](pieces), 0
        else:
            inputs = [stack.pop() for _ in range(node["from"])][::-1]
            function = function_of[node["step"]]
            records = iter(function(node["partition"], *(each for each, _ in inputs)))
            depth = 1 + max((depth for _, depth in inputs), default=0)
        if node.get("keep") and (place := (node["step"], node["partition"])) not in kept:
            kept.add(place)
            records = _keeping(task, *place, records, begun)
        if depth >= _DEEPEST:
            run = task.new_run()
            task.spill(run, records)
            records, depth = task.unspill(run), 0
        stack.append((records, depth))
    records = stack.pop()[0]
    if start.get("onlyKeeps"):
        deque(records, 0)
    else:
        for bucket, chunk, rows in write(records):
            task.post({"op": "write", "bucket": bucket, "rows": rows}, chunk)
    # As on Spark, a persisted partition is computed whole, and once, even for `first()`.
    for rest in begun:
        deque(rest, 0)


def _keeping(
    task: Task, step: int, partition: int, records: Iterator[Any], begun: list[Iterator[Any]]
) -> Iterator[Any]:
    head = {"op": "keep", "step": step, "partition": partition, "rows": 0}

    def keep() -> Iterator[list[Any]]:
        begun.append(batches)
        for batch, chunk in _pickling.batches(records):
            task.post({**head, "rows": len(batch)}, chunk)
            yield batch
        task.post(head)

    batches = keep()
    return chain.from_iterable(batches)

"""The engine, as the task under way sees it."""

from __future__ import annotations

import pickle
from _thread import RLock
from collections.abc import Iterable, Iterator
from itertools import chain, count
from typing import Any

from pyspark import _pickling
from pyspark._channel import Channel
from pyspark.errors import PySparkRuntimeError


class Task:
    def __init__(self, channel: Channel, memory_bytes: int) -> None:
        self._channel = channel
        # A function's own threads may print, or feed a pipe from its input.
        self._turn = RLock()
        self._runs = count()
        #: What one holder of records may take up. A task often has two: after and before a shuffle.
        self.budget = memory_bytes // 2
        self.combiner: dict[str, int] | None = None

    def post(self, head: dict[str, Any], *parts: bytes) -> None:
        with self._turn:
            self._channel.post(head, *parts)

    def send(self, head: dict[str, Any], *parts: bytes) -> None:
        with self._turn:
            self._channel.send(head, *parts)

    def _ask(self, head: dict[str, Any]) -> tuple[Any, list[bytes]]:
        with self._turn:
            self._channel.send(head)
            return self._channel.receive()

    def pieces(self, request: dict[str, Any]) -> Iterator[bytes]:
        """Repeats a `read` or an `unspill` to its end."""
        more = True
        while more:
            more, parts = self._ask(request)
            yield from parts

    def broadcast(self, id: int) -> bytes:
        return self._ask({"op": "broadcast", "id": id})[1][0]

    def new_run(self) -> int:
        return next(self._runs)

    def spill(self, run: int, records: Iterable[Any]) -> None:
        for chunk, _ in _pickling.chunks(records):
            self.post({"op": "spill", "run": run}, chunk)

    def unspill(self, run: int) -> Iterator[Any]:
        return records_of(self.pieces({"op": "unspill", "run": run}))


def records_of(chunks: Iterable[bytes]) -> Iterator[Any]:
    return chain.from_iterable(map(pickle.loads, chunks))


running: Task | None = None


def current() -> Task:
    if running is None:
        raise PySparkRuntimeError("This can only be done inside a task.")
    return running

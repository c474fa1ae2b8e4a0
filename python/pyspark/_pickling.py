"""Functions and records as bytes."""

from __future__ import annotations

import pickle
from _thread import _local
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from pyspark import _engine, files
from pyspark.errors import PySparkException, PySparkPicklingError

#: Pickling is twice as fast while a chunk's records and its memo fit in the processor's cache.
CHUNK_BYTES = 1 << 16
_MOST_RECORDS = 1 << 12
_PROTOCOL = 5

_capturing = _local()


def _by_value(value: object) -> bytes:
    from pyspark._by_value import dumps

    try:
        return dumps(value, _PROTOCOL)
    except PySparkException:
        raise
    except Exception as error:
        raise PySparkPicklingError(
            f"A value cannot travel between the driver and the workers: {error}. If a function "
            "uses an open file, a lock or a connection, make that inside the function."
        ) from None


def dumps(value: object) -> bytes:
    # The driver can find the program's classes by name, and would wrongly send just the name.
    if not _engine.is_driver():
        try:
            return pickle.dumps(value, _PROTOCOL)
        except (pickle.PicklingError, AttributeError, TypeError):
            pass
    return _by_value(value)


def capture(value: object) -> tuple[bytes, list[object]]:
    """Pickles a value as it is now. Also gives the broadcasts that the bytes depend on."""
    held: list[object] = []
    outer = getattr(_capturing, "held", None)
    _capturing.held = held
    try:
        return _by_value((files.Added(), value)), held
    finally:
        _capturing.held = outer


def hold(broadcast: object) -> None:
    held = getattr(_capturing, "held", None)
    if held is not None:
        held.append(broadcast)


def restore(captured: bytes) -> Any:
    return pickle.loads(captured)[1]


def _next_count(count: int, size: int) -> int:
    return max(1, min(count * 32, count * CHUNK_BYTES // size, _MOST_RECORDS))


def batches(records: Iterable[Any]) -> Iterator[tuple[list[Any], bytes]]:
    """Cuts records into lists, each with its chunk. A chunk's size sets the next one's length."""
    records = iter(records)
    count = 16
    while batch := list(islice(records, count)):
        chunk = dumps(batch)
        yield batch, chunk
        count = _next_count(count, len(chunk))


def chunks(records: Iterable[Any]) -> Iterator[tuple[bytes, int]]:
    return ((chunk, len(batch)) for batch, chunk in batches(records))


class PairChunks:
    """Makes chunks of keys and values apart, which is half the work of pickling pairs."""

    def __init__(self) -> None:
        self._count = 64

    def __call__(self, keys: list[Any], values: list[Any]) -> Iterator[tuple[bytes, int]]:
        start = 0
        while some := keys[start : start + self._count]:
            chunk = dumps(zip(some, values[start : start + self._count]))
            yield chunk, len(some)
            start += len(some)
            self._count = _next_count(len(some), len(chunk))

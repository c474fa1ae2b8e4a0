"""Estimates of the memory that records take up, from a few of them."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import chain, islice
from sys import getsizeof
from typing import Any

_FLAT = {int, float, str, bytes, bool, type(None)}
_FEW = 4
_DEEPEST = 5


def _weigh(value: Any, depth: int) -> int:
    size = getsizeof(value)
    if type(value) in _FLAT or depth == _DEEPEST:
        return size
    if isinstance(value, dict):
        items: Any = value.items()
    elif isinstance(value, (list, tuple, set, frozenset)):
        items = value
    else:
        inside = getattr(value, "__dict__", None) or getattr(value, "data", None)
        return size + (_weigh(inside, depth + 1) if isinstance(inside, (dict, list)) else 0)
    some = [_weigh(item, depth + 1) for item in islice(items, _FEW)]
    return size + sum(some) * len(items) // max(len(some), 1)


def size_of(records: Collection[Any]) -> int:
    """The first few count for themselves alone, since the largest groups tend to come first."""
    few = min(len(records) // 256 + 1, 32)
    stride = len(records) // few + 1
    first = sum(_weigh(record, 0) for record in islice(records, few))
    rest = [_weigh(record, 0) for record in islice(records, few + stride // 2, None, stride)]
    return first + (len(records) - few) * sum(rest) // max(len(rest), 1) + 32 * len(records)


class Portions:
    """Hands out records in portions, between which their holder is weighed.

    Portions grow while there is room, so that weighing costs little.
    """

    def __init__(self, budget: int) -> None:
        self._budget = budget
        self._length = 64
        self._held = 0

    def of(self, records: Iterator[Any]) -> Iterator[Iterator[Any]]:
        for first in records:
            self._held += self._length
            yield chain((first,), islice(records, self._length - 1))

    def is_full(self, holder: Collection[Any]) -> bool:
        """If it is, the caller empties the holder."""
        size = size_of(holder)
        if size > self._budget:
            self._length = max(1, self._held * self._budget // size // 2)
            self._held = 0
            return True
        room = self._held * (self._budget - size) // max(size, 1)
        self._length = max(self._held // 8 + 1, min(room // 2, self._held * 8))
        self._length = min(self._length, max(1 << 18, len(holder)))
        return False
